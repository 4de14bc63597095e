#include "symmetries/lattice.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "algebra/meter.hpp"
#include "forms/lll.hpp"
#include "forms/sparse_form.hpp"
#include "symmetries/square.hpp"

namespace quadloop {

// There are far more forms than unknowns. With the general solution kept solved, a form that adds
// nothing costs only one substitution.
std::vector<SparseVector> kernel_of(std::vector<SparseVector> forms, std::size_t length,
                                    const Search& search) {
  std::ranges::stable_sort(forms, {}, &SparseVector::size);
  std::vector<SparseVector> general;
  for (Variable v = 0; v < length; ++v) general.push_back({{v, 1}});
  for (const SparseVector& form : forms) {
    // These come first, while no unknown depends on another.
    if (form.size() == 1) general[form[0].variable].clear();
    if (form.size() <= 1) continue;
    const SparseVector rest = combination(form, general);
    if (rest.empty()) continue;
    search.spend(1 + length / 16);
    const Term& pivot = *std::ranges::min_element(
        rest, {}, [](const Term& term) { return term.coefficient.bits(); });
    for (SparseVector& value : general) {
      const Rational weight = coefficient(value, pivot.variable);
      if (weight.is_zero()) continue;
      Meter::spend(32 * rest.size());
      value = add_scaled(value, -weight / pivot.coefficient, rest);
    }
  }
  std::map<Variable, SparseVector> by_free_unknown;
  for (Variable v = 0; v < length; ++v) {
    for (const auto& [free, weight] : general[v]) by_free_unknown[free].push_back({v, weight});
  }
  std::vector<SparseVector> basis;
  basis.reserve(by_free_unknown.size());
  for (auto& entry : by_free_unknown) basis.push_back(primitive(std::move(entry.second)));
  return basis;
}

SparseVector combination(const SparseVector& weights, const std::vector<SparseVector>& vectors) {
  SparseVector sum;
  for (const auto& [k, weight] : weights) {
    for (const Term& term : vectors[k]) sum.push_back({term.variable, weight * term.coefficient});
  }
  Meter::spend(32 * sum.size());
  collect(sum);
  return sum;
}

// The weights that give integer vectors are the lattice dual to that of the columns, and Euclid's
// algorithm finds a triangular basis of the latter.
std::vector<SparseVector> integer_basis(const std::vector<SparseVector>& vectors,
                                        const Search& search) {
  const std::size_t count = vectors.size();
  std::map<Variable, SparseVector> columns;
  for (Variable k = 0; k < count; ++k) {
    for (const auto& [v, value] : vectors[k]) columns[v].push_back({k, value});
  }
  std::vector<SparseVector> triangle(count);
  for (auto& [position, column] : columns) {
    while (!column.empty()) {
      search.poll();
      SparseVector& row = triangle[column[0].variable];
      if (!row.empty()) {
        const Rational ratio = column[0].coefficient / row[0].coefficient;
        column = add_scaled(column, -nearest_quotient(ratio.numerator(), ratio.denominator()), row);
        if (ratio.is_integer()) continue;
      }
      std::swap(row, column);
    }
  }
  Square generators(count);
  for (std::size_t j = 0; j < count; ++j) {
    for (const auto& [k, value] : triangle[j]) generators(k, j) = value;
  }
  const Square dual = generators.inverse().value();
  std::vector<SparseVector> weights(count);
  std::vector<SparseVector> basis;
  for (std::size_t i = 0; i < count; ++i) {
    for (Variable k = 0; k < count; ++k) weights[i].push_back({k, dual(i, k)});
    collect(weights[i]);
    basis.push_back(combination(weights[i], vectors));
  }
  Matrix gram(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      for (const auto& [v, value] : basis[i])
        gram(i, j) += (value * coefficient(basis[j], v)).numerator();
    }
  }
  const Matrix reduced = lll_basis(gram, search);
  std::vector<Variable> positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  std::vector<SparseVector> result;
  for (std::size_t i = 0; i < count; ++i)
    result.push_back(combination(spread(reduced.row(i), positions), weights));
  return result;
}

}  // namespace quadloop
