#include "forms/diagonalise.hpp"

namespace quadloop {

Diagonalisation::Diagonalisation(const SparseForm& form, std::span<const Variable> coordinates)
    : last_(form.last()) {
  for (const Variable v : coordinates) rows_[v];
  for (const Variable v : coordinates) {
    auto& entries = rows_[v].entries;
    for (const Term& term : form.row(v)) {
      if (rows_.contains(term.variable))
        entries.emplace_hint(entries.end(), term.variable, term.coefficient);
    }
    queue_.push(priority(v));
  }
}

Diagonalisation::Priority Diagonalisation::priority(Variable coordinate) const {
  const Row& row = rows_.at(coordinate);
  return {coordinate == last_ ? SIZE_MAX : row.entries.size(), row.updated, coordinate};
}

const Diagonalisation::Pivot& Diagonalisation::next(const Search& search) {
  search.poll();
  const auto is_current = [&](const Priority& entry) {
    return rows_.contains(std::get<2>(entry)) && priority(std::get<2>(entry)) == entry;
  };
  while (!is_current(queue_.top())) queue_.pop();
  Pivot& pivot = pivots_.emplace_back();
  pivot.coordinate = std::get<2>(queue_.top());
  for (auto& [v, value] : rows_.at(pivot.coordinate).entries) {
    if (v == pivot.coordinate) {
      pivot.value = std::move(value);
    } else {
      pivot.row.push_back({v, std::move(value)});
    }
  }
  rows_.erase(pivot.coordinate);
  if (pivot.value.is_zero() && !pivot.row.empty()) {
    rows_.clear();
    return pivot;
  }
  for (const auto& [i, weight] : pivot.row) {
    search.poll();
    Row& row = rows_.at(i);
    row.entries.erase(pivot.coordinate);
    const Rational factor = weight / pivot.value;
    for (const Term& term : pivot.row) {
      const auto entry = row.entries.try_emplace(term.variable).first;
      entry->second -= factor * term.coefficient;
      if (entry->second.is_zero()) row.entries.erase(entry);
    }
    row.updated = pivots_.size();
    queue_.push(priority(i));
  }
  return pivot;
}

SparseVector Diagonalisation::orthogonal_vector(std::size_t k, const Search& search) const {
  std::unordered_map<Variable, Rational> values{{pivots_[k].coordinate, 1}};
  SparseVector vector{{pivots_[k].coordinate, 1}};
  while (k-- > 0) {
    search.poll();
    Rational sum;
    for (const Term& term : pivots_[k].row) {
      if (const auto known = values.find(term.variable); known != values.end())
        sum += term.coefficient * known->second;
    }
    if (sum.is_zero()) continue;
    vector.push_back({pivots_[k].coordinate, -sum / pivots_[k].value});
    values.emplace(pivots_[k].coordinate, vector.back().coefficient);
  }
  collect(vector);
  return vector;
}

}  // namespace quadloop
