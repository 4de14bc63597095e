#include "check/induction.hpp"

#include <algorithm>

#include "algebra/echelon.hpp"
#include "check/real_zeros.hpp"

namespace quadloop {
namespace {

/// The sum of left[k] * right[k].
struct SumOfProducts {
  std::vector<AffineForm> left, right;

  std::size_t expanded_size() const {
    std::size_t size = 0;
    for (std::size_t k = 0; k < left.size(); ++k)
      size += left[k].terms.size() * right[k].terms.size();
    return size;
  }

  Quadratic expanded(const Deadline& deadline) const {
    Quadratic sum;
    for (std::size_t k = 0; k < left.size(); ++k) {
      deadline.poll();
      append_product(sum, 1, left[k], right[k]);
    }
    collect(sum);
    return sum;
  }

  /// A few long forms take all their values on a few variables, and the others may be set to zero.
  bool is_zero_on_pivots(const Deadline& deadline) const {
    SumOfProducts restricted = *this;
    Echelon span(deadline);
    for (const auto* side : {&left, &right}) {
      for (const AffineForm& form : *side) span.add({form.terms, 0});
    }
    for (auto* side : {&restricted.left, &restricted.right}) {
      for (AffineForm& form : *side)
        std::erase_if(form.terms, [&](const Term& term) { return !span.is_pivot(term.variable); });
    }
    return restricted.expanded(deadline).is_zero();
  }
};

/// P(x + s) - P(x) is the sum of s_k times the k-th derivative at x + s/2.
SumOfProducts change_in(const Quadratic& equation, const std::vector<Assignment>& update,
                        std::size_t variables, const Deadline& deadline) {
  const std::vector<AffineForm> derivatives = gradient(equation, variables);
  std::vector<AffineForm> midpoint = identity_map(variables);
  SumOfProducts change;
  for (const auto& [v, value] : update) {
    change.left.push_back(add_scaled(value, -1, midpoint[v]));
    midpoint[v] = add_scaled(midpoint[v], Rational(1, 2), change.left.back());
  }
  for (const Assignment& assignment : update) {
    deadline.poll();
    change.right.push_back(substitute(derivatives[assignment.variable], midpoint));
  }
  return change;
}

}  // namespace

std::optional<bool> keeps_equations(const Problem& problem, const std::vector<Assignment>& update,
                                    const Deadline& deadline) {
  std::vector<Quadratic> changes;
  std::vector<AffineForm> next;  // made once: a system may have thousands of linear equations
  for (const Quadratic& equation : problem.equations) {
    if (equation.products.empty()) {
      deadline.poll();
      if (next.empty()) {
        next = identity_map(problem.variables.size());
        for (const auto& [v, value] : update) next[v] = value;
      }
      AffineForm change = add_scaled(substitute(equation.affine, next), -1, equation.affine);
      if (!change.is_zero()) changes.push_back({{}, std::move(change)});
      continue;
    }
    const SumOfProducts change = change_in(equation, update, problem.variables.size(), deadline);
    const bool few_long_forms =
        change.expanded_size() > 64 * update.size() * update.size() * update.size();
    if (few_long_forms && change.is_zero_on_pivots(deadline)) continue;
    if (Quadratic expanded = change.expanded(deadline); !expanded.is_zero())
      changes.push_back(std::move(expanded));
  }
  if (changes.empty()) return true;
  return vanish_on_real_zeros(std::move(changes), problem.equations, problem.variables.size(),
                              deadline);
}

}  // namespace quadloop
