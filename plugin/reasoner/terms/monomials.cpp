#include "plugin/reasoner/terms/monomials.hpp"

#include <algorithm>

#include "plugin/reasoner/budget/effort.hpp"

namespace quadloop::plugin {

MonomialKey key_of(const Monomial& monomial) {
  static const Deadline never;
  MonomialKey key = 0;
  for (const Variable v : monomial) key += Search(never, v).random();
  return key;
}

const Monomial* Monomials::find(MonomialKey key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? nullptr : &found->second;
}

z3::expr Monomials::name(const Monomial& monomial) {
  if (monomial.size() == 1) return leaves_.term(monomial[0]);
  if (const auto known = names_.find(monomial); known != names_.end()) return known->second;
  z3::context& context = leaves_.context();
  const bool is_int = std::ranges::all_of(monomial, [&](Variable v) { return leaves_.is_int(v); });
  named_.push_back(monomial);
  by_key_.emplace(key_of(monomial), monomial);
  for (const Variable v : monomial) by_key_.emplace(key_of({v}), Monomial{v});
  const z3::expr fresh = smt2::fresh_constant(is_int ? context.int_sort() : context.real_sort());
  return names_.emplace(monomial, fresh).first->second;
}

std::optional<Polynomial> Monomials::expansion_of(const z3::expr& operation) {
  if (!smt2::is_polynomial_operator(leaves_.operator_of(operation))) return std::nullopt;
  auto polynomial = leaves_.read(operation);
  if (!polynomial || polynomial->size() > tuning::kMostMonomials ||
      (operation.is_int() && !leaves_.is_integer(*polynomial)) || leaves_.is_leaf(operation))
    return std::nullopt;
  return polynomial;
}

/// Only what is a leaf, and the value of a divisor or an exponent, is taken from the reader that
/// is to be checked.
Circuit Monomials::circuit_of(const z3::expr& operation) {
  Circuit circuit;
  smt2::ByTerm<std::size_t> gates;
  const auto add = [&](Gate gate) {
    circuit.push_back(std::move(gate));
    return circuit.size() - 1;
  };
  const auto times = [&](const Rational& factor, std::size_t gate) {
    return add({Gate::Kind::kProduct, {}, {add({Gate::Kind::kInput, Polynomial(factor)}), gate}});
  };
  const auto operands_of = [&](const z3::expr& term) {
    const Z3_decl_kind kind = leaves_.operator_of(term);
    if (term.is_numeral() || leaves_.is_leaf(term)) return std::vector<z3::expr>();
    if (kind == Z3_OP_ITE) return std::vector{smt2::unwrapped(term)};
    return kind == Z3_OP_DIV || kind == Z3_OP_POWER ? std::vector{term.arg(0)}
                                                    : smt2::parts_of(term);
  };
  const auto gate_of = [&](const z3::expr& term, std::vector<std::size_t> operands) {
    const Z3_decl_kind kind = leaves_.operator_of(term);
    const auto second = [&] { return leaves_.read(term.arg(1)).value().constant(); };
    if (operands.empty()) return add({Gate::Kind::kInput, leaves_.read(term).value()});
    if (kind == Z3_OP_DIV) return times(1 / second(), operands[0]);
    if (kind == Z3_OP_POWER) {
      std::size_t power = add({Gate::Kind::kInput, Polynomial(1)});
      std::size_t square = operands[0];
      for (Integer rest = second().numerator(); !rest.is_zero();) {
        if (rest.is_odd()) power = add({Gate::Kind::kProduct, {}, {power, square}});
        rest = floor_quotient(rest, 2);
        if (!rest.is_zero()) square = add({Gate::Kind::kProduct, {}, {square, square}});
      }
      return power;
    }
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (kind == Z3_OP_UMINUS || (kind == Z3_OP_SUB && i > 0))
        operands[i] = times(-1, operands[i]);
    }
    return add({kind == Z3_OP_MUL ? Gate::Kind::kProduct : Gate::Kind::kSum, {}, operands});
  };
  smt2::Rewriter(operands_of, [&](const z3::expr& term, const std::vector<z3::expr>& operands) {
    std::vector<std::size_t> positions;
    positions.reserve(operands.size());
    for (const z3::expr& operand : operands) positions.push_back(gates.at(operand));
    gates.emplace(term, gate_of(term, std::move(positions)));
    return term;
  })(operation);
  add({Gate::Kind::kSum, {}, {gates.at(operation)}});
  return circuit;
}

}  // namespace quadloop::plugin
