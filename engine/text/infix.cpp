// A recursive-descent reader. Where a spelling has two common readings it stops and says so.
#include <algorithm>
#include <unordered_map>

#include "algebra/meter.hpp"
#include "quadloop/read.hpp"
#include "quadloop/write.hpp"
#include "text/expansion.hpp"
#include "text/infix_lexer.hpp"
#include "text/unicode.hpp"

namespace quadloop {
namespace {

using enum TokenKind;

// NOLINTBEGIN(misc-no-recursion): the depth is limited in `signed_power`
class Parser {
 public:
  Parser(std::string_view text, const Deadline& deadline)
      : text_(text),
        budget_(limits::kExpansionTerms + 2 * text.size(), deadline),
        token_(next_token(text, 0)) {}

  Problem run() && {
    if (token_.kind == kEnd) fail("the input is empty; expected an equation such as x^2 + y^2 = 1");
    try {
      for (constraint(); token_.kind == kAnd || token_.kind == kOr; constraint()) {
        if (take().kind == kOr) note_unsupported("the disjunction " + excerpt(text_));
      }
    } catch (const LimitExceeded& limit) {
      throw InputError::at(text_, previous_.begin, limit.what());
    }
    if (token_.kind == kClose) fail("this ')' closes nothing");
    if (token_.kind == kEquals || token_.kind == kInequality || token_.starts_line) {
      if (token_.kind != kEnd) fail("unexpected " + found() + "; join equations with &&");
    }
    if (token_.kind != kEnd) fail("expected an operator before " + found());
    reject_function_calls();
    return std::move(problem_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    const bool conjunction = previous_.text == "and" || token_.text == "and";
    throw InputError::at(text_, token_.begin, cause + (conjunction ? "; write && for 'and'" : ""));
  }
  std::string found() const {
    return token_.kind == kEnd ? "the end of the input" : excerpt(token_.text);
  }
  std::string source_from(std::size_t begin) const {
    return excerpt(text_.substr(begin, previous_.end - begin));
  }

  const Token& take() {
    previous_ = std::exchange(token_, next_token(text_, token_.end));
    return previous_;
  }

  /// Reading goes on, since a syntax error further on matters more.
  Expansion note_unsupported(const std::string& what) {
    if (!problem_.unsupported) problem_.unsupported = what + " is out of scope";
    return Expansion::of(0);
  }

  void constraint() {
    const std::size_t begin = token_.begin;
    Expansion left = sum();
    if (token_.kind != kEquals && token_.kind != kInequality) {
      if (token_.kind == kClose) fail("this ')' closes nothing");
      fail("expected '=' or an operator, found " + found());
    }
    const bool equality = token_.kind == kEquals;
    do {
      take();
      Expansion right = sum();
      right.scale(-1, budget_);
      left.add(std::move(right), budget_);
    } while (!equality && token_.kind == kInequality);
    if (!equality) note_unsupported("the inequality " + source_from(begin));
    if (problem_.unsupported) return;
    for (const Expansion::Monomial& term : left.terms()) {
      if (term.degree() <= 2) continue;
      note_unsupported("the term " + spelling(term) + ", of degree " +
                       std::to_string(term.degree()) + ",");
      return;
    }
    problem_.equations.push_back(left.quadratic_part());
  }

  std::string spelling(const Expansion::Monomial& term) const {
    std::string text;
    for (std::size_t i = 0; i < term.degree();) {
      const auto power =
          static_cast<std::size_t>(std::ranges::count(term.factors, term.factors[i]));
      text += (i > 0 ? "*" : "") + problem_.variables[term.factors[i]] +
              (power > 1 ? "^" + std::to_string(power) : "");
      i += power;
    }
    return excerpt(text);
  }

  Expansion sum() {
    Expansion total = product();
    while (token_.kind == kPlus || token_.kind == kMinus) {
      const bool negate = take().kind == kMinus;
      Expansion term = product();
      if (negate) term.scale(-1, budget_);
      total.add(std::move(term), budget_);
    }
    return total;
  }

  Expansion product() {
    const std::size_t begin = token_.begin;
    Expansion total = signed_power();
    for (bool divided = false;;) {
      if (token_.kind == kDivide) {
        take();
        divide(total, begin);
        divided = true;
        continue;
      }
      if (token_.kind == kTimes) {
        take();
      } else if (!juxtaposed(divided)) {
        return total;
      }
      divided = false;
      if (!total.multiply(signed_power(), budget_))
        total = note_unsupported("the term " + source_from(begin) + ", of degree above 2,");
    }
  }

  void divide(Expansion& dividend, std::size_t begin) {
    const std::size_t divisor_begin = token_.begin;
    const std::optional<Rational> divisor = signed_power().constant();
    if (!divisor) {
      dividend = note_unsupported("the division by a variable in " + source_from(begin));
    } else if (!divisor->is_zero()) {
      dividend.scale(1 / *divisor, budget_);
    } else if (!problem_.unsupported) {
      throw InputError::at(text_, divisor_begin, "division by zero");
    }
  }

  /// Whether a factor follows without a '*'.
  bool juxtaposed(bool after_division) {
    if ((token_.kind != kName && token_.kind != kOpen) || token_.starts_line) return false;
    if (after_division)
      fail("a factor right after a division is ambiguous: write (1/2)*x or 1/(2*x)");
    if (previous_.kind == kName && token_.kind == kName)
      fail("expected an operator before " + found());
    if (previous_.end == exponent_end_ && token_.begin == exponent_end_ && token_.kind == kName) {
      fail("a name right after an exponent is ambiguous: write x^2*y");
    }
    return true;
  }

  Expansion signed_power() {
    if (++depth_ > limits::kNesting)
      fail("the nesting passes the limit of " + std::to_string(limits::kNesting) + " levels");
    Expansion value;
    if (token_.kind == kPlus || token_.kind == kMinus) {
      const bool negate = take().kind == kMinus;
      value = signed_power();
      if (negate) value.scale(-1, budget_);
    } else {
      value = power();
    }
    --depth_;
    return value;
  }

  Expansion power() {
    const std::size_t begin = token_.begin;
    Expansion base = atom();
    std::optional<Rational> exponent;
    if (token_.kind == kSuperscript) {
      exponent = Rational::parse(superscript_digits(token_.text));
      if (!exponent) fail("this superscript is not an integer");
      take();
    } else if (token_.kind == kPower) {
      take();
      exponent = signed_power().constant();
      exponent_end_ = previous_.end;
    } else {
      return base;
    }
    return raised(std::move(base), exponent, begin);
  }

  Expansion raised(Expansion base, const std::optional<Rational>& exponent, std::size_t begin) {
    const std::optional<Rational> number = base.constant();
    if (!exponent || !exponent->is_integer() || (exponent->sign() < 0 && !number)) {
      return note_unsupported("the power " + source_from(begin));
    }
    if (number == 0 && exponent->sign() <= 0 && !problem_.unsupported) {
      throw InputError::at(text_, begin, source_from(begin) + " is undefined");
    }
    if (base.raise(exponent->numerator(), budget_)) return base;
    return note_unsupported("the term " + source_from(begin) + ", of degree above 2,");
  }

  Expansion atom() {
    if (token_.kind == kNumber) {
      budget_.spend(take().text.size() * 10 / 3);
      return Expansion(Rational::parse(previous_.text).value());
    }
    if (token_.kind == kName) return Expansion::of(variable());
    if (token_.kind != kOpen) fail("expected a number, a name or '(', found " + found());
    const std::size_t open = take().begin;
    Expansion inner = sum();
    if (token_.kind == kEnd) throw InputError::at(text_, open, "this '(' is never closed");
    if (token_.kind != kClose) fail("expected ')' or an operator, found " + found());
    take();
    return inner;
  }

  Variable variable() {
    const Token& name = take();
    const auto [entry, is_new] = indices_.try_emplace(name.text, problem_.variables.size());
    if (is_new) {
      problem_.variables.emplace_back(name.text);
      only_called_at_.push_back(name.begin);
    }
    if (token_.kind != kOpen) only_called_at_[entry->second] = std::string_view::npos;
    return entry->second;
  }

  /// n(n + 1) is a product, but sin(x) is not.
  void reject_function_calls() const {
    for (Variable v = 0; v < only_called_at_.size(); ++v) {
      if (only_called_at_[v] == std::string_view::npos) continue;
      throw InputError::at(text_, only_called_at_[v],
                           excerpt(problem_.variables[v]) +
                               " reads as a function, and functions are not supported; for a "
                               "product, write * before the '('");
    }
  }

  std::string_view text_;
  Budget budget_;
  Token token_;
  Token previous_;
  std::size_t depth_ = 0;
  std::size_t exponent_end_ = std::string_view::npos;
  Problem problem_;
  std::unordered_map<std::string_view, Variable> indices_;
  std::vector<std::size_t> only_called_at_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

Problem parse_infix(std::string_view text, const Deadline& deadline) {
  const Meter meter(deadline);
  try {
    return Parser(text, deadline).run();
  } catch (const InputError&) {
    const std::size_t begin = std::min(text.find_first_not_of(" \t\r\n"), text.size());
    for (const std::string_view command : {"(assert ", "(declare-", "(define-", "(set-"}) {
      if (text.substr(begin).starts_with(command))
        throw InputError::at(text, begin, "this is SMT-LIB, and only infix text is read here");
    }
    throw;
  }
}

}  // namespace quadloop
