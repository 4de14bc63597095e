#include "benchmarks/support/encodings.hpp"

#include <map>
#include <sstream>

namespace quadloop::bench {
namespace {

const std::map<std::string_view, std::string> kHidden{
    {"*", "times"}, {"div", "quotient"}, {"mod", "remainder"}, {"+", "plus"}};

/// Replaces whole runs of letters.
std::string filled(std::string_view form, const std::map<std::string_view, std::string>& values) {
  std::string text;
  const auto is_letter = [&](std::size_t i) {
    return i < form.size() && std::isalpha(static_cast<unsigned char>(form[i])) != 0;
  };
  for (std::size_t i = 0; i < form.size();) {
    std::size_t end = i + 1;
    while (is_letter(i) && is_letter(end)) ++end;
    const std::string_view word = form.substr(i, end - i);
    text += values.contains(word) ? values.at(word) : word;
    i = end;
  }
  return text;
}

std::string list_of(const std::vector<std::string>& parts, const std::string& application) {
  if (parts.size() < 3 || !kHidden.contains(parts[0])) {
    std::string text = "(";
    for (const std::string& part : parts) text.append(part) += ' ';
    return text + ")";
  }
  std::string text = parts[1];
  for (std::size_t i = 2; i < parts.size(); ++i)
    text = filled(application, {{"OP", kHidden.at(parts[0])}, {"A", text}, {"B", parts[i]}});
  return text;
}

/// For a term without strings, comments or quoted symbols.
std::string hidden(const std::string& term, const std::string& application) {
  std::string spaced;
  for (const char c : term)
    spaced += c == '(' || c == ')' ? std::string{' ', c, ' '} : std::string{c};
  std::istringstream tokens(spaced);
  std::vector<std::vector<std::string>> open(1);
  for (std::string token; tokens >> token;) {
    if (token == "(") {
      open.emplace_back();
      continue;
    }
    if (token == ")") {
      token = list_of(open.back(), application);
      open.pop_back();
    }
    open.back().push_back(token);
  }
  return open.at(0).at(0);
}

}  // namespace

std::string Encoding::script(const std::vector<std::string>& constants,
                             const std::vector<std::string>& formulas) const {
  std::string text = axioms, bindings;
  for (const auto& [symbol, word] : kHidden)
    text += filled(operator_axioms, {{"OP", word}, {"SYMBOL", std::string(symbol)}});
  for (const std::string& one : constants) {
    text += filled(constant_axioms, {{"A", one}});
    bindings += "(" + one + " " + filled(constant, {{"A", one}}) + ")";
  }
  for (const std::string& formula : formulas)
    text += "\n(assert (let (" + bindings + ") " + hidden(formula, application) + "))";
  return text;
}

const std::vector<Encoding>& encodings() {
  static const std::string kBoxes =
      "(declare-sort Any 0)(declare-fun wrap (Int) Any)(declare-fun peel (Any) Int)"
      "(assert (forall ((v Int)) (! (= (peel (wrap v)) v) :pattern ((wrap v)))))\n";
  static const std::string kFunction =
      "(declare-fun OP (Int Int) Int)"
      "(assert (forall ((u Int) (v Int)) (! (= (OP u v) (SYMBOL u v)) :pattern ((OP u v)))))\n";
  static const std::vector<Encoding> kAll{
      {"boxes",
       kBoxes + "(declare-fun whole (Any) Bool)"
                "(assert (forall ((v Int)) (! (whole (wrap v)) :pattern ((wrap v)))))\n",
       "(declare-fun OP (Any Any) Any)(assert (forall ((u Any) (v Any)) (! (=> (and (whole u) "
       "(whole v)) (= (OP u v) (wrap (SYMBOL (peel u) (peel v))))) :pattern ((OP u v)))))\n",
       "(peel (OP (wrap A) (wrap B)))", "(declare-const A.box Any)", "(peel A.box)"},
      {"heap",
       kBoxes + "(declare-sort Heap 0)(declare-sort Place 0)(declare-fun load (Heap Place) Any)"
                "(declare-fun put (Heap Place Any) Heap)(declare-const before Heap)"
                "(declare-const spare Place)(assert (forall ((h Heap) (p Place) (v Any)) "
                "(! (= (load (put h p v) p) v) :pattern ((put h p v)))))"
                "(assert (forall ((h Heap) (p Place) (q Place) (v Any)) "
                "(! (or (= p q) (= (load (put h p v) q) (load h q))) :pattern ((load (put h p v) "
                "q)))))\n",
       kFunction, "(OP A (peel (load (put before spare (wrap B)) spare)))",
       "(declare-const A.place Place)(assert (distinct A.place spare))",
       "(peel (load (put before spare (wrap 0)) A.place))"},
      {"fuel",
       "(declare-sort Fuel 0)(declare-fun more (Fuel) Fuel)(declare-const empty Fuel)"
       "(declare-const revealed Bool)(assert revealed)\n",
       "(declare-fun OP (Fuel Int Int) Int)(assert (forall ((f Fuel) (u Int) (v Int)) "
       "(! (= (OP (more f) u v) (OP f u v)) :pattern ((OP (more f) u v)))))"
       "(assert (=> revealed (forall ((f Fuel) (u Int) (v Int)) "
       "(! (= (OP (more f) u v) (SYMBOL u v)) :pattern ((OP (more f) u v))))))\n",
       "(OP (more empty) A B)", "(declare-const A.value Int)", "A.value"},
      {"records", "(declare-datatypes ((Pair 0)) (((pair (first Int) (second Int)))))\n",
       "(declare-fun OP (Pair) Int)(assert (forall ((p Pair)) "
       "(! (= (OP p) (SYMBOL (first p) (second p))) :pattern ((OP p)))))\n",
       "(OP (pair A B))", "(declare-const A.pair Pair)", "(second A.pair)"}};
  return kAll;
}

std::string prelude_of(std::size_t bytes) {
  std::string text = "(declare-fun library.0 (Int Int) Int)\n";
  for (std::size_t i = 1; text.size() < bytes; ++i) {
    text += filled(
        "(declare-fun library.A (Int Int) Int)(assert (forall ((u Int) (v Int)) (! (=> (<= 0 u v) "
        "(= (library.A u v) (+ (* u v) (library.B v u)))) :pattern ((library.A u v)))))\n",
        {{"A", std::to_string(i)}, {"B", std::to_string(i / 2)}});
  }
  return text;
}

}  // namespace quadloop::bench
