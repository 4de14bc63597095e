#include "algebra/echelon.hpp"

#include <algorithm>

namespace quadloop {

AffineForm Echelon::reduced(AffineForm form) const {
  for (;;) {
    deadline_->poll();
    std::size_t earliest = rows_.size();
    for (const Term& term : form.terms) {
      if (const auto row = row_of_.find(term.variable); row != row_of_.end())
        earliest = std::min(earliest, row->second);
    }
    if (earliest == rows_.size()) return form;
    const Row& row = rows_[earliest];
    form = add_scaled(form, -coefficient(form.terms, row.pivot), row.form);
  }
}

bool Echelon::add(const AffineForm& form) {
  AffineForm rest = primitive(reduced(form));
  if (rest.terms.empty()) return rest.is_zero();
  const Term pivot = cost_ ? std::ranges::min(rest.terms, {}, cost_) : rest.terms.back();
  solve_for(pivot.variable, std::move(rest));
  return true;
}

void Echelon::solve_for(Variable pivot, AffineForm form) {
  const Rational weight = coefficient(form.terms, pivot);
  row_of_.emplace(pivot, rows_.size());
  rows_.push_back({pivot, scaled(std::move(form), 1 / weight)});
}

std::vector<AffineForm> Echelon::solution(std::size_t variables) const {
  std::vector<AffineForm> images = identity_map(variables);
  for (auto row = rows_.rbegin(); row != rows_.rend(); ++row) {
    deadline_->poll();
    images[row->pivot] = substitute(add_scaled(AffineForm::of(row->pivot), -1, row->form), images);
  }
  return images;
}

Quadratic QuadraticSpan::remainder(Quadratic polynomial) const {
  for (const Quadratic& member : members_) {
    const Product& lead = member.products.front();
    const auto like = std::ranges::find_if(polynomial.products, [&](const Product& term) {
      return term.first == lead.first && term.second == lead.second;
    });
    if (like == polynomial.products.end()) continue;
    const Rational factor = -like->coefficient / lead.coefficient;
    polynomial = add_scaled(std::move(polynomial), factor, member);
  }
  return polynomial;
}

std::optional<AffineForm> QuadraticSpan::add(Quadratic polynomial) {
  Quadratic rest = remainder(std::move(polynomial));
  if (rest.products.empty()) return std::move(rest.affine);
  members_.push_back(std::move(rest));
  return std::nullopt;
}

}  // namespace quadloop
