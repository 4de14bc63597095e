#include "tests/plugin/goal_maker.hpp"

#include <algorithm>
#include <cmath>

#include "smt2/syntax.hpp"
#include "smt2/terms.hpp"

namespace quadloop::test {
namespace {

std::string joined(const std::string& head, std::initializer_list<std::string> parts) {
  std::string text = "(" + head;
  for (const std::string& part : parts) text += " " + part;
  return text + ")";
}

}  // namespace

std::string GoalMaker::declarations(int round) {
  std::string text;
  for (const char name : {'x', 'y', 'z'}) {
    const bool real = round % 4 == 0 || (round % 4 == 1 && between(0, 1) == 0);
    text += std::string("(declare-const ") + name + (real ? " Real)" : " Int)");
  }
  only_ints_ = round % 4 > 1;
  return text;
}

std::string GoalMaker::one_of(std::initializer_list<const char*> choices) {
  return choices.begin()[between(0, static_cast<long>(choices.size()) - 1)];
}

std::string GoalMaker::number(long size) {
  const long value = between(-size, size);
  return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value);
}

std::string GoalMaker::affine() {
  return joined("+", {joined("*", {number(3), variable()}), number(3)});
}

std::string GoalMaker::product() {
  const std::string factor = between(0, 2) == 0 ? affine() : variable();
  return joined("*", {number(5), factor, between(0, 2) == 0 ? variable() : factor});
}

std::string GoalMaker::equation() {
  const std::string left = joined("+", {product(), product()});
  if (only_ints_ && between(0, 3) == 0) {
    const std::string divisor = between(0, 7) == 0 ? "(- 3)" : std::to_string(between(2, 32));
    const std::string divided = joined(between(0, 3) == 0 ? "div" : "mod", {left, divisor});
    return joined(between(0, 2) == 0 ? ">" : "=",
                  {divided, between(0, 2) == 0 ? joined("mod", {variable(), divisor})
                                               : std::to_string(between(0, 4))});
  }
  const long shape = between(0, 4);
  const std::string right = shape == 0   ? product()
                            : shape == 1 ? affine()
                            : shape == 2 ? "0"
                                         : number(40);
  return between(0, 5) == 0
             ? joined("and", {joined("<=", {left, right}), joined(">=", {left, right})})
             : joined("=", {left, right});
}

std::string GoalMaker::side_constraint() {
  return joined(one_of({"=", "distinct", "<", "<=", ">", ">="}),
                {variable(), between(0, 1) == 0 ? number(9) : affine()});
}

// NOLINTBEGIN(misc-no-recursion): at most `depth` levels
std::string GoalMaker::formula(int depth) {
  switch (depth == 0 ? 0 : between(0, 8)) {
    case 1:
      return "(not " + formula(depth - 1) + ")";
    case 2:
      return joined(one_of({"or", "=>", "=", "xor"}), {formula(depth - 1), formula(depth - 1)});
    case 3:
      return joined("ite", {side_constraint(), formula(depth - 1), formula(depth - 1)});
    case 4:
      return joined("and", {formula(depth - 1), side_constraint()});
    case 5:
    case 6:
      return comparison();
    default:
      return equation();
  }
}

std::string GoalMaker::term(int depth) {
  switch (depth == 0 ? between(0, 3) / 3 : between(0, 11)) {
    case 0:
      return variable();
    case 1:
      return number(3);
    case 2:
    case 3:
      return joined(one_of({"+", "-"}), {term(depth - 1), term(depth - 1)});
    case 4:
      return joined("ite", {side_constraint(), term(depth - 1), term(depth - 1)});
    case 5:
    case 6:
    case 7:
      return joined(only_ints_ ? one_of({"mod", "mod", "div", "div", "rem"}) : "/",
                    {term(depth - 1), term(static_cast<int>(between(0, 4) / 4))});
    case 8:
      return joined("abs", {term(depth - 1)});
    default:
      return joined("*", {term(depth - 1), term(depth - 1)});
  }
}

GoalMaker::Quantified GoalMaker::quantified(int depth) {
  const long shape = depth == 0 ? 0 : between(1, 5);
  if (shape == 0) {
    const std::string ground = between(0, 1) == 0 ? comparison() : equation();
    return {ground, ground};
  }
  const Quantified body = quantified(depth - 1);
  if (shape == 1) {
    const std::string connective = one_of({"or", "=>", "=", "and", "xor"});
    const Quantified other = quantified(depth - 1);
    return {joined(connective, {body.formula, other.formula}),
            joined(connective, {body.expanded, other.expanded})};
  }
  const bool is_universal = shape <= 3, has_pattern = between(0, 2) > 0;
  const std::string bound = variable(), guard = between(0, 1) == 0 ? "true" : side_constraint();
  const std::string link = is_universal ? "=>" : "and", mark = joined("marked", {bound});
  std::string text = joined(
      link, {joined("and", {joined("<=", {"0", bound, "2"}), guard, has_pattern ? mark : "true"}),
             body.formula});
  if (has_pattern) text = joined("!", {text, ":pattern", "(" + mark + ")"});
  const auto at = [&](const std::string& value) {
    return joined("let", {"((" + bound + " " + value + "))", joined(link, {guard, body.expanded})});
  };
  return {joined(is_universal ? "forall" : "exists", {"((" + bound + " Int))", text}),
          joined(is_universal ? "and" : "or", {at("0"), at("1"), at("2")})};
}
// NOLINTEND(misc-no-recursion)

std::string GoalMaker::comparison() {
  return joined(one_of({"=", "=", "distinct", "<", "<=", ">"}), {term(2), term(2)});
}

bench::Obligation GoalMaker::mutated(bench::Obligation obligation) {
  const auto any_of = [&](const auto& list) {
    return list[static_cast<std::size_t>(between(0, static_cast<long>(list.size()) - 1))];
  };
  const auto replace = [](std::string& text, std::string_view part, const std::string& with) {
    text.replace(static_cast<std::size_t>(part.data() - text.data()), part.size(), with);
  };
  if (obligation.assuming != "true" && between(0, 2) == 0) {
    std::vector<std::string_view> parts = smt2::elements(obligation.assuming);
    if (parts[0] != "and") parts = {"", obligation.assuming};
    parts.erase(parts.begin());
    replace(obligation.assuming, any_of(parts), "true");
    return obligation;
  }
  const std::map<std::string_view, std::string> changes{
      {"+", "-"},     {"-", "+"},     {"<", "<="},         {"<=", "<"}, {">", ">="},
      {">=", ">"},    {"0", "1"},     {"1", "0"},          {"2", "3"},  {"=", "<="},
      {"mod", "div"}, {"div", "mod"}, {"exists", "forall"}};
  std::string& text = obligation.assuming != "true" && between(0, 1) == 0 ? obligation.assuming
                                                                          : obligation.conclusion;
  const std::vector<std::string> constants = split(obligation.constants, ' ');
  std::vector<std::string_view> atoms;
  smt2::for_each_atom(text, [&](std::string_view atom) {
    const bool is_binder = std::string_view(atom.data() + atom.size()).starts_with(" Int)");
    if (changes.contains(atom) || (!is_binder && std::ranges::count(constants, atom) > 0))
      atoms.push_back(atom);
  });
  const std::string_view atom = any_of(atoms);
  replace(text, atom, changes.contains(atom) ? changes.at(atom) : any_of(constants));
  return obligation;
}

std::vector<bench::Obligation> all_obligations() {
  std::vector<bench::Obligation> all;
  for (const char* table : {"benchmarks/suites/obligations.tsv", "tests/cases/obligations.tsv"}) {
    for (const auto& row : read_table(table)) all.emplace_back(row);
  }
  return all;
}

bool has_small_model(const z3::expr& formula, int tries) {
  std::vector<z3::expr> constants;
  smt2::visit_subterms({formula}, [&](const z3::expr& term) {
    if (smt2::is_symbol(term)) constants.push_back(term);
    return true;
  });
  const double all = std::pow(7, constants.size());
  Generator random(1);
  for (int code = 0; code < tries && code < all; ++code) {
    z3::model model(formula.ctx());
    int rest = code;
    for (const z3::expr& constant : constants) {
      const long digit = all <= tries ? rest % 7 - 3 : random.between(-2, 4);
      rest /= 7;
      z3::func_decl declaration = constant.decl();
      // Halves tell a Real from an Int.
      z3::expr value = smt2::numeral(formula.ctx(), Rational(digit, constant.is_int() ? 1 : 2),
                                     constant.is_int());
      model.add_const_interp(declaration, value);
    }
    if (model.eval(formula, true).is_true()) return true;
  }
  return false;
}

}  // namespace quadloop::test
