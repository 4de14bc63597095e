// The invertible affine maps that keep an ideal form an algebraic group. Its Lie algebra consists
// of the fields D = (Ax + b).grad for which each D P is in the ideal again. The remainder of D P by
// a Gröbner basis is linear in A and b, so the algebra is one kernel.
#include "symmetries/fields.hpp"

#include <algorithm>
#include <map>

#include "symmetries/lattice.hpp"

namespace quadloop {
namespace {

/// A longer basis comes from sparse equations, and is plain as it is.
constexpr std::size_t kMostReduced = 24;

std::vector<SparseVector> shortened(std::vector<SparseVector> fields, Search& search) {
  const auto is_plain = [](const SparseVector& field) {
    return std::ranges::all_of(field, [](const Term& term) { return abs(term.coefficient) <= 1; });
  };
  if (fields.size() > 1 && fields.size() <= kMostReduced &&
      !std::ranges::all_of(fields, is_plain)) {
    std::vector<SparseVector> weights = integer_basis(fields, search);
    for (SparseVector& one : weights) one = combination(one, fields);
    fields = std::move(weights);
  }
  std::ranges::stable_sort(fields, {}, &SparseVector::size);
  return fields;
}

}  // namespace

std::vector<SparseVector> tangent_fields(const Variety& variety, const FieldRules& rules,
                                         Search& search) {
  const auto size = static_cast<Variable>(variety.system.variables + 1);
  std::vector<SparseVector> forms;
  for (Variable v = 0; v < size; ++v) {
    const bool is_fixed = v + 1 == size || std::ranges::binary_search(variety.system.parameters, v);
    for (Variable column = 0; column < size; ++column) {
      if (is_fixed || (rules.linear && column + 1 == size))
        forms.push_back(axis(v * size + column));
    }
  }
  std::vector<Polynomial> coordinates;
  for (Variable v = 0; v + 1 < size; ++v) coordinates.push_back(Polynomial::of(v));
  const auto require_kept = [&](const Polynomial& equation, const Groebner& ideal) {
    std::map<Monomial, SparseVector> by_monomial;
    for (const Variable v : variety.system.locals()) {
      const Polynomial slope = ideal.remainder(equation.derivative(v));
      for (Variable column = 0; column < size && !slope.is_zero(); ++column) {
        const Polynomial change =
            column + 1 == size ? slope : ideal.remainder(slope * coordinates[column]);
        for (const auto& [monomial, weight] : change.terms())
          by_monomial[monomial].push_back({v * size + column, weight});
      }
    }
    for (auto& entry : by_monomial) forms.push_back(std::move(entry.second));
  };
  for (const Polynomial& equation : variety.system.equations) require_kept(equation, variety.ideal);
  if (rules.boundary)
    require_kept(*rules.boundary,
                 Groebner(variety.system.with({*rules.boundary}).equations, search));
  return shortened(kernel_of(std::move(forms), size * size, search), search);
}

std::vector<SparseVector> trace_kernel(const std::vector<SparseVector>& fields, std::size_t size,
                                       Search& search) {
  std::vector<SparseVector> transposed(size * size);
  for (Variable k = 0; k < fields.size(); ++k) {
    for (const auto& [position, value] : fields[k])
      transposed[position % size * size + position / size].push_back({k, value});
  }
  std::vector<SparseVector> traces;
  traces.reserve(fields.size());
  for (const SparseVector& field : fields) traces.push_back(combination(field, transposed));
  std::vector<SparseVector> kernel = kernel_of(std::move(traces), fields.size(), search);
  for (SparseVector& weights : kernel) weights = primitive(combination(weights, fields));
  return shortened(std::move(kernel), search);
}

}  // namespace quadloop
