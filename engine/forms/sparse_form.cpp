#include "forms/sparse_form.hpp"

#include <algorithm>

namespace quadloop {
namespace {

Rational dot(const SparseVector& a, const SparseVector& b) {
  const auto& [shorter, longer] =
      std::minmax(a, b, [](auto& x, auto& y) { return x.size() < y.size(); });
  Rational sum;
  for (const Term& term : shorter) sum += term.coefficient * coefficient(longer, term.variable);
  return sum;
}

}  // namespace

SparseForm::SparseForm(const Quadratic& polynomial, std::size_t variables) {
  rows_.reserve(variables + 1);
  const auto added = static_cast<Variable>(variables);
  for (AffineForm& derivative : gradient(polynomial, variables)) {
    if (!derivative.constant.is_zero()) derivative.terms.push_back({added, derivative.constant});
    rows_.push_back(std::move(derivative.terms));
  }
  rows_.push_back(polynomial.affine.terms);
  if (!polynomial.affine.constant.is_zero())
    rows_.back().push_back({added, polynomial.affine.constant * 2});
}

Quadratic SparseForm::polynomial() const {
  Quadratic result{{}, derivative({{last(), 1}})};
  result.affine.constant = result.affine.constant / 2;
  for (Variable v = 0; v < last(); ++v) {
    for (const auto& [w, weight] : rows_[v]) {
      if (w >= v && w < last()) result.products.push_back({v, w, w == v ? weight / 2 : weight});
    }
  }
  return result;
}

std::vector<Variable> SparseForm::occurring() const {
  std::vector<Variable> variables;
  for (Variable v = 0; v < last(); ++v) {
    if (!rows_[v].empty()) variables.push_back(v);
  }
  return variables;
}

SparseVector SparseForm::apply(const SparseVector& vector) const {
  if (vector.size() == 1) return scaled(rows_[vector[0].variable], vector[0].coefficient);
  SparseVector image;
  for (const auto& [i, weight] : vector) {
    for (const Term& term : rows_[i]) image.push_back({term.variable, weight * term.coefficient});
  }
  collect(image);
  return image;
}

Rational SparseForm::pairing(const SparseVector& a, const SparseVector& b) const {
  Rational sum;
  for (const auto& [i, weight] : a) sum += weight * dot(rows_[i], b);
  return sum;
}

AffineForm SparseForm::derivative(const SparseVector& direction) const {
  AffineForm form{apply(direction), 0};
  if (!form.terms.empty() && form.terms.back().variable == last()) {
    form.constant = form.terms.back().coefficient;
    form.terms.pop_back();
  }
  return form;
}

Matrix SparseForm::gram(std::span<const Variable> coordinates) const {
  Matrix result(coordinates.size(), coordinates.size());
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j)
      result(j, i) = result(i, j) = at(coordinates[i], coordinates[j]);
  }
  return result;
}

Matrix SparseForm::gram(std::span<const SparseVector> basis) const {
  Matrix result(basis.size(), basis.size());
  for (std::size_t i = 0; i < basis.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j)
      result(j, i) = result(i, j) = pairing(basis[i], basis[j]).numerator();
  }
  return result;
}

std::vector<Variable> SparseForm::window(std::size_t size) const {
  std::vector<Variable> chosen;
  const auto choose = [&](Variable v) {
    if (chosen.size() < size && v != last() && !rows_[v].empty() &&
        std::ranges::find(chosen, v) == chosen.end()) {
      chosen.push_back(v);
    }
  };
  if (last() > size) {
    Vector diagonal(rows_.size());
    for (Variable v = 0; v <= last(); ++v) diagonal[v] = at(v, v);
    const auto choose_first = [&](auto suits) {
      for (Variable v = 0; v < last(); ++v) {
        const auto partner =
            std::ranges::find_if(rows_[v], [&](const Term& term) { return suits(v, term); });
        if (partner == rows_[v].end()) continue;
        choose(v);
        choose(partner->variable);
        return;
      }
    };
    for (const int sign : {0, 1, -1}) {
      choose_first([&](Variable v, const Term& /*term*/) { return diagonal[v].sign() == sign; });
    }
    choose_first([&](Variable v, const Term& term) {
      return term.coefficient * term.coefficient > diagonal[v] * diagonal[term.variable];
    });
  }
  for (Variable v = 0; v < last() && chosen.size() < size; ++v) choose(v);
  std::ranges::sort(chosen);
  return chosen;
}

SparseVector spread(std::span<const Integer> values, std::span<const Variable> coordinates) {
  SparseVector vector;
  for (std::size_t i = 0; i < values.size(); ++i) vector.push_back({coordinates[i], values[i]});
  collect(vector);
  return vector;
}

}  // namespace quadloop
