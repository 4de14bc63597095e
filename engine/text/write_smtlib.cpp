// Written as text, not through Z3's printer, whose layout and `let`s vary between versions.
#include <algorithm>
#include <array>
#include <ostream>

#include "quadloop/z3/smtlib.hpp"
#include "smt2/syntax.hpp"
#include "text/states.hpp"

namespace quadloop {
namespace {

class Writer {
 public:
  Writer(std::ostream& out, const Problem& problem, const Layout& layout)
      : out_(out),
        problem_(problem),
        layout_(layout),
        integer_(problem.domain == Domain::kInteger) {
    for (const std::string& name : problem.variables) arguments_.push_back(argument_name(name));
  }

  void write(const Loop& loop) {
    const std::size_t count = problem_.variables.size();
    std::string all;
    std::string inputs;
    for (Variable v = 0; v < count; ++v) {
      const std::string declaration = "(" + arguments_[v] + " " + sort() + ")";
      all += (all.empty() ? "" : " ") + declaration;
      if (problem_.is_parameter(v)) inputs += (inputs.empty() ? "" : " ") + declaration;
    }
    const std::vector<AffineForm> next = next_state(loop);
    out_ << '(';
    for (const Variable v : problem_.locals())
      define("init." + problem_.variables[v], inputs, loop.initial[v]);
    for (const Variable v : problem_.locals()) {
      if (out_) define("next." + problem_.variables[v], all, next[v]);
    }
    std::vector<std::string> strengthened;
    for (const Constraint& constraint : loop.strengthened)
      strengthened.push_back(formula(constraint));
    if (!strengthened.empty()) define("strengthened", all, "Bool", applied("and", strengthened));
    if (loop.guard) {
      define("guard", all, "Bool", formula(*loop.guard));
      define("decreases", all, sort(), term(loop.decreases));
    }
    close();
  }

  void write(const Point& point) {
    out_ << '(';
    for (Variable v = 0; v < point.size(); ++v) define(problem_.variables[v], "", {{}, point[v]});
    close();
  }

  void comment_on(const Loop& loop) {
    const char* const next_line = layout_.one_line ? " ; " : "\n; ";
    if (!loop.inductive) out_ << next_line << "not inductive";
    if (!loop.finite_when.empty())
      out_ << next_line << finiteness_note(loop.finite_when, problem_.variables);
    visit_states(loop, layout_.steps, [&](std::size_t step, const State& state) {
      out_ << next_line << "state " << step << ":";
      for (const AffineForm& value : state) out_ << ' ' << printable(term(value));
      return out_.good();
    });
  }

 private:
  const char* sort() const { return integer_ ? "Int" : "Real"; }

  /// An argument must not hide an operator of the body, nor read as a keyword, which in Z3 it would
  /// even between bars.
  std::string argument_name(std::string name) const {
    const bool keyword =
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_!") == std::string::npos &&
        smt2::symbol(name) != name;
    if (!keyword && !smt2::is_one_of(name, {"+", "-", "*", "/", "=", ">", ">=", "and", "distinct"}))
      return smt2::symbol(name);
    do {
      name += "_1";
    } while (std::ranges::find(problem_.variables, name) != problem_.variables.end());
    return smt2::symbol(name);
  }

  std::string numeral(const Rational& value) const {
    const char* const point = integer_ ? "" : ".0";
    std::string size = abs(value.numerator()).str() + point;
    if (!value.is_integer()) size = "(/ " + size + " " + value.denominator().str() + point + ")";
    return value.sign() < 0 ? "(- " + size + ")" : size;
  }

  /// A single argument stands for itself.
  static std::string applied(const std::string& function,
                             const std::vector<std::string>& arguments) {
    if (arguments.size() == 1) return arguments[0];
    std::string text = "(" + function;
    for (const std::string& argument : arguments) text += " " + argument;
    return text + ")";
  }

  std::string term(const std::vector<PolynomialTerm>& polynomial) const {
    std::vector<std::string> summands;
    for (const auto& [monomial, weight] : polynomial) {
      std::vector<std::string> factors;
      if (monomial.empty() || !abs(weight).is_one()) factors.push_back(numeral(weight));
      for (const Variable v : monomial) factors.push_back(arguments_[v]);
      const std::string product = applied("*", factors);
      summands.push_back(weight == -1 && !monomial.empty() ? "(- " + product + ")" : product);
    }
    return summands.empty() ? numeral(0) : applied("+", summands);
  }
  std::string term(const AffineForm& form) const { return term(terms_of({{}, form})); }

  std::string formula(const Constraint& constraint) const {
    static constexpr std::array kSigns{"=", "distinct", ">=", ">"};
    return applied(kSigns.at(constraint.relation),
                   {term(primitive(constraint).polynomial), numeral(0)});
  }

  void define(const std::string& name, const std::string& arguments, const char* result,
              const std::string& body) {
    out_ << (layout_.one_line ? " " : "\n  ") << "(define-fun " << smt2::symbol(name) << " ("
         << arguments << ") " << result << ' ' << body << ')';
  }
  void define(const std::string& name, const std::string& arguments, const AffineForm& value) {
    define(name, arguments, sort(), term(value));
  }

  void close() { out_ << (layout_.one_line ? " )" : "\n)"); }

  std::ostream& out_;
  const Problem& problem_;
  const Layout& layout_;
  bool integer_;
  std::vector<std::string> arguments_;
};

template <class Answer>
bool write_reason(std::ostream& out, const Answer& answer, const char* refuted_status) {
  const auto write = [&](const char* status, const Reason& reason) {
    out << '(' << status << " :reason " << smt2::string_literal(printable(reason.message)) << ")\n";
  };
  if (const auto* unknown = std::get_if<Unknown>(&answer))
    write(unknown->is_solvable ? "sat" : "unknown", unknown->reason);
  if (const auto* refuted = std::get_if<Refuted>(&answer)) write(refuted_status, refuted->reason);
  return answer.index() != 0;
}

template <class Items>
void write_each(std::ostream& out, Writer& writer, const Items& items, const Layout& layout) {
  const char* separator = "";
  for (const auto& item : items) {
    out << std::exchange(separator, layout.one_line ? " " : "\n");
    writer.write(item);
  }
}

}  // namespace

void write_smtlib(std::ostream& out, const Problem& problem, const SynthesisAnswer& answer,
                  const Layout& layout) {
  if (write_reason(out, answer, "no-loop")) return;
  const std::vector<Loop>& loops = std::get<Loops>(answer).loops;
  const Problem extended = problem.extended_for(loops);
  Writer writer(out, extended, layout);
  write_each(out, writer, loops, layout);
  for (const Loop& loop : loops) writer.comment_on(loop);
  out << '\n';
}

void write_smtlib(std::ostream& out, const Problem& problem, const SolveAnswer& answer,
                  const Layout& layout) {
  if (write_reason(out, answer, "unsat")) return;
  Writer writer(out, problem, layout);
  write_each(out, writer, std::get<Solutions>(answer).points, layout);
  out << '\n';
}

}  // namespace quadloop
