// Z3's hash of a term with two arguments forgets what lies some 32 levels below. So all levels of
// (+ x (+ x ...)) collide in its table, and parsing takes quadratic time. Here a random quarter of
// the terms is wrapped in a condition with a number of its own, which gives the hash new bits.
#include "smt2/deep_terms.hpp"

#include <algorithm>
#include <vector>

#include "algebra/meter.hpp"
#include "algebra/search.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::smt2 {

std::optional<std::string> with_salted_terms(std::string_view script) {
  constexpr std::size_t kHarmlessDepth = 500;
  const Deadline none;
  Search coin(none, 0);
  std::string salted;
  std::vector<bool> is_wrapped;  // for each bracket that is open
  std::size_t deepest = 0;
  std::size_t definitions = 0;  // each may add to the depth of the one before
  for (std::string_view rest = skip_blanks(script); !rest.empty();) {
    Meter::spend(Meter::kLeastWork);
    const std::string_view token = first_token(rest);
    rest = skip_blanks(rest.substr(token.size()));
    if (token == "(") {
      const std::string_view head = first_token(rest);
      definitions += head.starts_with("define-") ? 1U : 0U;
      is_wrapped.push_back(is_one_of(head, {"+", "-", "*", "/", "and", "or", "=>"}) &&
                           coin.random_below(4) == 0);
      deepest = std::max(deepest, is_wrapped.size());
      if (is_wrapped.back()) salted += "(let ((t ";
    }
    salted.append(token) += ' ';
    if (token != ")" || is_wrapped.empty()) continue;
    if (is_wrapped.back()) salted += ")) (ite (= 0 " + std::to_string(salted.size()) + ") t t))";
    is_wrapped.pop_back();
  }
  if (deepest + definitions <= kHarmlessDepth) return std::nullopt;
  return salted;
}

}  // namespace quadloop::smt2
