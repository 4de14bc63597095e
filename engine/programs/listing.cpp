#include "programs/listing.hpp"

#include <algorithm>
#include <map>
#include <ostream>
#include <unordered_set>

#include "algebra/echelon.hpp"

namespace quadloop {
namespace {

bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string identifier_for(const std::string& name) {
  if (!name.empty() && is_letter(name[0]) && std::all_of(name.begin() + 1, name.end(), is_digit))
    return name;
  std::string identifier = "v_";
  for (const char c : name) {
    if (is_letter(c) || is_digit(c) || identifier.back() != '_')
      identifier += is_letter(c) || is_digit(c) ? c : '_';
  }
  return identifier;
}

/// The affine forms that vanish on every state. Their coefficients are the unknowns here, with the
/// constant last.
std::vector<AffineForm> span_equations(const Loop& loop) {
  const auto variables = static_cast<Variable>(loop.initial.size());
  const Deadline never;
  Echelon conditions(never);
  State state = loop.initial;
  for (std::size_t rank = SIZE_MAX; std::exchange(rank, conditions.rank()) != conditions.rank();
       advance(loop, state)) {
    std::map<Variable, AffineForm> columns;
    for (Variable v = 0; v < variables; ++v) {
      if (!state[v].constant.is_zero()) columns[variables].terms.push_back({v, state[v].constant});
      for (const Term& term : state[v].terms)
        columns[term.variable].terms.push_back({v, term.coefficient});
    }
    columns[variables].terms.push_back({variables, 1});
    for (const auto& column : columns) conditions.add(column.second);
  }
  std::map<Variable, AffineForm> basis;
  const std::vector<AffineForm> general = conditions.solution(variables + 1);
  for (Variable v = 0; v <= variables; ++v) {
    for (const auto& [free, weight] : general[v].terms) {
      if (v < variables) basis[free].terms.push_back({v, weight});
      if (v == variables) basis[free].constant = weight;
    }
  }
  std::vector<AffineForm> equations;
  equations.reserve(basis.size());
  for (auto& entry : basis) equations.push_back(std::move(entry.second));
  return equations;
}

}  // namespace

Listing::Listing(const Problem& problem, Language language)
    : problem_(problem), language_(language) {
  std::unordered_set<std::string> taken;
  std::size_t clashes = 1;
  for (const std::string& name : problem.variables) {
    const std::string stem = identifier_for(name);
    std::string identifier = stem;
    while (!taken.insert(identifier).second)
      identifier = (stem.starts_with("v_") ? "" : "v_") + stem + "_" + std::to_string(++clashes);
    names_.push_back(std::move(identifier));
  }
}

std::string Listing::names(std::span<const Variable> variables, std::string_view suffix,
                           std::string_view prefix) const {
  std::string list;
  for (const Variable v : variables)
    list.append(list.empty() ? "" : ", ").append(prefix).append(names_[v]).append(suffix);
  return list;
}

std::string Listing::numeral(const Rational& positive) const {
  if (language_ == Language::kPython) {
    // Python limits the length of a literal, but not of a string that it converts.
    return positive.is_integer() && positive.bits() < 4096 ? positive.str()
                                                           : "Fraction(\"" + positive.str() + "\")";
  }
  if (is_integer()) return positive.str();
  const std::string numerator = positive.numerator().str() + ".0";
  return positive.is_integer() ? numerator
                               : "(" + numerator + "/" + positive.denominator().str() + ".0)";
}

void Listing::append(std::string& sum, const Rational& coefficient,
                     const std::string& monomial) const {
  if (coefficient.is_zero()) return;
  sum += coefficient.sign() < 0 ? (sum.empty() ? "-" : " - ") : (sum.empty() ? "" : " + ");
  const Rational size = abs(coefficient);
  sum += monomial.empty() ? numeral(size)
         : size.is_one()  ? monomial
                          : numeral(size) + " * " + monomial;
}

std::string Listing::expression(const AffineForm& form, std::optional<Variable> own) const {
  std::string sum = own && coefficient(form.terms, *own).is_one() ? names_[*own] : "";
  for (const auto& [v, weight] : form.terms) {
    if (v != own || !weight.is_one()) append(sum, weight, names_[v]);
  }
  append(sum, form.constant, "");
  return sum.empty() ? numeral(0) : sum;
}

std::string Listing::equation(const Quadratic& polynomial) const {
  std::string left;
  std::string right;
  const auto place = [&](const Rational& weight, const std::string& monomial) {
    append(weight.sign() > 0 ? left : right, abs(weight), monomial);
  };
  for (const auto& [first, second, weight] : polynomial.products)
    place(weight, names_[first] + " * " + names_[second]);
  for (const auto& [v, weight] : polynomial.affine.terms) place(weight, names_[v]);
  place(polynomial.affine.constant, "");
  return (left.empty() ? numeral(0) : left) + " == " + (right.empty() ? numeral(0) : right);
}

std::string Listing::start(const Loop& loop, std::string_view assign) const {
  std::string values;
  for (const Variable v : problem_.locals())
    values += (values.empty() ? "" : ", ") + expression(loop.initial[v]);
  return names(problem_.locals()).append(assign) + values;
}

std::string Listing::update(const Loop& loop, std::string_view assign) const {
  std::vector<Variable> assigned;
  std::string values;
  for (const auto& [v, value] : loop.update) {
    assigned.push_back(v);
    values += (values.empty() ? "" : ", ") + expression(value, v);
  }
  return names(assigned).append(assign) + values;
}

std::vector<Quadratic> Listing::invariants(const Loop& loop) const {
  std::vector<Quadratic> all;
  for (const Quadratic& equation : problem_.equations) all.push_back(primitive(equation));
  for (AffineForm& form : loop.inductive ? std::vector<AffineForm>() : span_equations(loop))
    all.push_back({{}, primitive(std::move(form))});
  return all;
}

void Listing::write_comment(std::ostream& out, std::string_view text) const {
  std::string line = printable(text);
  // In C a backslash, or its trigraph, would continue the comment on the next line.
  if (line.ends_with('\\') || line.ends_with("?/")) line += '.';
  out << (language_ == Language::kPython ? "# " : "// ") << line << '\n';
}

void Listing::write_legend(std::ostream& out) const {
  write_comment(out, "Synthesised by quadloop.");
  for (Variable v = 0; v < names_.size(); ++v) {
    // On Python's second line a comment could name the file's encoding.
    if (v == 0 && names_ != problem_.variables) write_comment(out, "Names that changed:");
    if (names_[v] != problem_.variables[v])
      write_comment(out, "  " + names_[v] + " is |" + problem_.variables[v] + "|");
  }
}

void Listing::write_finiteness(std::ostream& out, const Loop& loop) const {
  if (!loop.finite_when.empty())
    write_comment(out, "Here " + finiteness_note(loop.finite_when, names_) + ".");
}

std::string numbered(std::string_view name, std::size_t index, std::size_t count) {
  return std::string(name) + (count > 1 ? std::to_string(index + 1) : "");
}

void write_program(std::ostream& out, const Problem& problem, const SynthesisAnswer& answer,
                   Language language, const Layout& layout) {
  const Listing listing(problem, language);
  if (const auto* refuted = std::get_if<Refuted>(&answer))
    return listing.write_comment(out, "no-loop: " + refuted->reason.message);
  if (const auto* unknown = std::get_if<Unknown>(&answer))
    return listing.write_comment(out, "unknown: " + unknown->reason.message);
  const std::vector<Loop>& loops = std::get<Loops>(answer).loops;
  const std::size_t steps = layout.steps > 0 ? layout.steps : 10;
  listing.write_legend(out);
  if (language == Language::kC) return write_c_program(out, listing, loops, steps);
  if (language == Language::kPython) return write_python_program(out, listing, loops, steps);
  write_verifier_program(out, listing, loops, language);
}

}  // namespace quadloop
