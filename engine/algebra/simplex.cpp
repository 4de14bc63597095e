// The simplex method, exact and with Bland's rule. The solutions are a cone, so it starts at zero
// and asks whether the sum is unbounded.
#include "algebra/simplex.hpp"

#include <algorithm>
#include <optional>

namespace quadloop {
namespace {

/// A form of one sign forces all its unknowns to be zero. That usually leaves few.
void drop_forced(std::vector<SparseVector>& forms, std::vector<bool>& counted) {
  std::vector<bool> is_zero(counted.size());
  const auto is_one_sided = [](const SparseVector& form) {
    return std::ranges::all_of(form, [&](const Term& term) {
      return term.coefficient.sign() == form[0].coefficient.sign();
    });
  };
  for (std::size_t before = SIZE_MAX; std::exchange(before, forms.size()) != forms.size();) {
    for (const SparseVector& form : forms) {
      if (!is_one_sided(form)) continue;
      for (const Term& term : form) is_zero[term.variable] = true;
    }
    for (SparseVector& form : forms)
      std::erase_if(form, [&](const Term& term) { return is_zero[term.variable]; });
    std::erase_if(forms, [](const SparseVector& form) { return form.empty(); });
  }
  for (std::size_t v = 0; v < counted.size(); ++v) counted[v] = counted[v] && !is_zero[v];
}

}  // namespace

bool has_positive_solution(std::vector<SparseVector> forms, const std::vector<bool>& counted,
                           const Deadline& deadline) {
  std::vector<bool> still_counted = counted;
  drop_forced(forms, still_counted);
  SparseVector sum;
  for (Variable v = 0; v < counted.size(); ++v) {
    if (still_counted[v]) sum.push_back({v, 1});
  }
  // Each form is solved for its basic unknown, which then occurs nowhere else.
  std::vector<Variable> basic(forms.size());
  const auto pivot = [&](std::size_t row, Variable v) {
    deadline.spend(1 + forms.size() * forms[row].size() *
                           (1 + forms[row][0].coefficient.bits() / 32) / 16);
    basic[row] = v;
    const SparseVector solved = scaled(forms[row], 1 / coefficient(forms[row], v));
    for (SparseVector& form : forms) form = add_scaled(form, -coefficient(form, v), solved);
    sum = add_scaled(sum, -coefficient(sum, v), solved);
    forms[row] = solved;
  };
  for (std::size_t row = 0; row < forms.size(); ++row) {
    if (!forms[row].empty()) pivot(row, forms[row][0].variable);
  }
  for (;;) {
    const auto gain =
        std::ranges::find_if(sum, [](const Term& term) { return term.coefficient.sign() > 0; });
    if (gain == sum.end()) return false;
    std::optional<std::size_t> blocking;
    for (std::size_t row = 0; row < forms.size(); ++row) {
      if (coefficient(forms[row], gain->variable).sign() > 0 &&
          (!blocking || basic[row] < basic[*blocking]))
        blocking = row;
    }
    if (!blocking) return true;
    pivot(*blocking, gain->variable);
  }
}

}  // namespace quadloop
