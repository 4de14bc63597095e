#include "benchmarks/templates/sygus.hpp"

#include "quadloop/z3/smtlib.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::bench {
namespace {

using Terms = std::vector<std::string>;

std::string sort_of(Domain sort) { return sort == Domain::kInteger ? "Int" : "Real"; }

std::string indexed(const char* stem, Variable v) { return stem + std::to_string(v); }

std::string call(const std::string& function, const Terms& arguments) {
  std::string text = function;
  for (const std::string& argument : arguments) text += " " + argument;
  return arguments.empty() ? text : "(" + text + ")";
}

class Sygus {
 public:
  Sygus(const Problem& problem, Domain sort) : problem_(problem), sort_(sort_of(sort)) {
    for (Variable v = 0; v < problem.variables.size(); ++v) variables_.push_back(indexed("x", v));
  }

  std::string query() const {
    std::string text = "(set-logic ALL)\n";
    for (const Variable v : problem_.locals())
      text += unknown(indexed("init", v), inputs_of(variables_), start_hint(v)) +
              unknown(indexed("next", v), variables_);
    for (const std::string& name : variables_) text += call("declare-var", {name, sort_}) + "\n";
    const auto require = [&](const std::string& formula) {
      text += call("constraint", {formula}) + "\n";
    };
    require(equations_at(problem_.constraints(), start(variables_)));
    require(call("=>", {equations_at(problem_.constraints(), variables_),
                        equations_at(problem_.constraints(), next(variables_))}));
    for (const auto& [v, value] : problem_.given_start()) {
      Constraint given{terms_of({{}, value})};
      given.polynomial.push_back({{v}, -1});
      require(equations_at({given}, start(variables_)));
    }
    // For some values of the parameters a good loop may stand still.
    Terms sample;
    while (sample.size() < variables_.size()) sample.push_back(number(7 + 2 * sample.size()));
    const Terms first = start(sample);
    require(differ(first, next(first)));
    require(differ(first, next(next(first))));
    require(differ(next(first), next(next(first))));
    return text + "(check-synth)\n";
  }

 private:
  std::string number(const Integer& value) const {
    const std::string size = abs(value).str() + (sort_ == "Real" ? ".0" : "");
    return value.sign() < 0 ? call("-", {size}) : size;
  }

  Rational start_hint(Variable v) const {
    const Rational given = coefficient(problem_.start, v);
    return given.is_zero() || given.is_one() ? 2 : given;
  }

  Terms inputs_of(const Terms& state) const {
    Terms inputs;
    for (const Variable v : problem_.parameters) inputs.push_back(state[v]);
    return inputs;
  }

  std::string unknown(const std::string& name, const Terms& arguments,
                      const Rational& given = 2) const {
    std::string signature;
    std::string rules = number(0) + " " + number(1) + " ";
    rules += given.is_integer() || sort_ == "Int"
                 ? number(given.numerator())
                 : call("/", {number(given.numerator()), number(given.denominator())});
    for (const std::string& argument : arguments) {
      signature += call(argument, {sort_});
      rules += " " + argument;
    }
    return "(synth-fun " + name + " (" + signature + ") " + sort_ + " ((S " + sort_ + ")) ((S " +
           sort_ + " (" + rules + " (+ S S) (- S S)" + (sort_ == "Real" ? " (* 0.5 S)" : "") +
           "))))\n";
  }

  Terms start(Terms state) const {
    for (const Variable v : problem_.locals())
      state[v] = call(indexed("init", v), inputs_of(state));
    return state;
  }

  Terms next(const Terms& state) const {
    Terms after = state;
    for (const Variable v : problem_.locals()) after[v] = call(indexed("next", v), state);
    return after;
  }

  std::string equations_at(const std::vector<Constraint>& equations, const Terms& state) const {
    Terms formulas{"true"};
    for (const Constraint& equation : equations) {
      Terms summands{number(0), number(0)};
      for (const auto& [monomial, coefficient] : primitive(equation).polynomial) {
        Terms factors{number(coefficient.numerator())};
        for (const Variable v : monomial) factors.push_back(state[v]);
        summands.push_back(monomial.empty() ? factors[0] : call("*", factors));
      }
      formulas.push_back(call("=", {call("+", summands), number(0)}));
    }
    return call("and", formulas);
  }

  std::string differ(const Terms& a, const Terms& b) const {
    Terms cases{"false", "false"};
    for (const Variable v : problem_.locals()) cases.push_back(call("distinct", {a[v], b[v]}));
    return call("or", cases);
  }

  const Problem& problem_;
  std::string sort_;
  Terms variables_;
};

}  // namespace

std::string sygus_query(const Problem& problem, Domain sort) {
  return Sygus(problem, sort).query();
}

std::optional<Loop> loop_of_sygus_answer(const Problem& problem, Domain sort,
                                         std::string_view answer) {
  std::string declarations;
  for (Variable v = 0; v < problem.variables.size(); ++v)
    declarations += call("declare-const", {indexed("x", v), sort_of(sort)});
  const std::vector<std::string_view> definitions = smt2::elements(answer);
  const auto body_of = [&](const std::string& name) -> std::optional<AffineForm> {
    for (const std::string_view definition : definitions) {
      const auto parts = smt2::elements(definition);
      if (parts.size() != 5 || parts[1] != name) continue;
      const Problem read =
          parse_smtlib(declarations + "(assert (= " + std::string(parts[4]) + " 0))");
      if (read.equations.size() == 1) return read.equations[0].affine;
    }
    return std::nullopt;
  };
  Loop loop{identity_map(problem.variables.size()), {}};
  for (const Variable v : problem.locals()) {
    const auto start = body_of(indexed("init", v));
    const auto update = body_of(indexed("next", v));
    if (!start || !update) return std::nullopt;
    loop.initial[v] = *start;
    loop.update.push_back({v, *update});
  }
  return loop;
}

}  // namespace quadloop::bench
