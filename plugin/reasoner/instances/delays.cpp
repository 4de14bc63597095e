// Three kinds of quantifier flood Z3's matcher with arithmetic. One needs two numbers at once, as
// "x <= y implies sqr(x) <= sqr(y)" does. One feeds itself, as one about mod(x + 1, y) and mod(x,
// y) does. And one has arithmetic in its pattern, as div(x*y + z, x), which the meaning of any
// division matches. A verifier has seen to it that its own patterns end, and those of a user may
// not.
#include "plugin/reasoner/instances/delays.hpp"

#include <algorithm>

#include "plugin/reasoner/budget/tuning.hpp"

namespace quadloop::plugin {
namespace {

enum class Temper {
  /// Someone has chosen its patterns.
  kTuned,
  kUnpatterned,
  /// Each instance calls for another.
  kFeeding,
  /// Any two terms may give an instance.
  kFlooding,
  /// It holds nothing but arithmetic, which the rules know better.
  kBareArithmetic,
};

class Survey {
 public:
  Survey(const smt2::Binder& binder, const z3::expr& body, const Signature& signature)
      : binder_(binder), body_(body), signature_(signature) {}

  Temper with_patterns(bool is_axiom) const {
    const auto computes = [&](const std::vector<z3::expr>& pattern) {
      return smt2::has_subterm(pattern, [&](const z3::expr& term) { return is_computed(term); });
    };
    Temper temper =
        std::ranges::all_of(binder_.patterns, computes) ? Temper::kFlooding : Temper::kTuned;
    for (const std::vector<z3::expr>& pattern : binder_.patterns) {
      if (is_axiom || !std::ranges::all_of(pattern, &z3::expr::is_arith)) continue;
      if (pattern.size() > 1) temper = Temper::kFlooding;
      if (feeds(pattern[0])) temper = std::max(temper, Temper::kFeeding);
    }
    return temper;
  }

  Temper without_patterns() const {
    const std::size_t variables = variables_in(body_);
    bool has_trigger = false, feeds_itself = false;
    std::map<unsigned, bool> computes;  // by function: in some argument
    for (const z3::expr& application : applications()) {
      const bool own = std::ranges::any_of(smt2::parts_of(application),
                                           [&](const z3::expr& term) { return is_computed(term); });
      const auto [entry, is_first] = computes.emplace(application.decl().id(), own);
      feeds_itself = feeds_itself || (!is_first && (own || entry->second));
      has_trigger = has_trigger || variables_in(application) == variables;
    }
    if (computes.empty()) return Temper::kBareArithmetic;
    if (!has_trigger) return Temper::kFlooding;
    return feeds_itself ? Temper::kFeeding : Temper::kUnpatterned;
  }

  /// The applications to all variables and to nothing that is computed from them.
  smt2::Patterns plain_patterns() const {
    smt2::Patterns patterns;
    const auto is_unfit = [&](const z3::expr& term) {
      return is_computed(term) || term.is_quantifier() || operator_of(term) == Z3_OP_ITE ||
             (term.is_bool() && operator_of(term) != Z3_OP_UNINTERPRETED);
    };
    for (const z3::expr& application : applications()) {
      if (variables_in(application) == binder_.sorts.size() &&
          !smt2::has_subterm({application}, is_unfit))
        patterns.push_back({application});
    }
    return patterns;
  }

 private:
  Z3_decl_kind operator_of(const z3::expr& term) const {
    return smt2::operator_of(term.ctx(), term, &signature_.operations());
  }
  std::size_t variables_in(const z3::expr& term) const {
    return static_cast<std::size_t>(std::ranges::count_if(
        smt2::free_variables(term),
        [&](const z3::expr& v) { return smt2::index_of(v) < binder_.sorts.size(); }));
  }
  bool is_computed(const z3::expr& term) const {
    return smt2::is_polynomial_operator(operator_of(term)) && variables_in(term) > 0;
  }

  /// Those in the body that could be a pattern.
  std::vector<z3::expr> applications() const {
    std::vector<z3::expr> found;
    smt2::visit_subterms({body_}, [&](const z3::expr& term) {
      const Z3_decl_kind kind = operator_of(term);
      const bool can_trigger = kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_SELECT ||
                               kind == Z3_OP_DT_ACCESSOR || kind == Z3_OP_MOD || kind == Z3_OP_IDIV;
      if (can_trigger && term.is_app() && term.num_args() > 0 && variables_in(term) > 0)
        found.push_back(term);
      return !term.is_quantifier();
    });
    return found;
  }

  /// Whether the body has a new application of the pattern's function.
  bool feeds(const z3::expr& pattern) const {
    return std::ranges::any_of(applications(), [&](const z3::expr& application) {
      return z3::eq(application.decl(), pattern.decl()) &&
             !smt2::has_subterm({pattern},
                                [&](const z3::expr& part) { return z3::eq(part, application); });
    });
  }

  const smt2::Binder& binder_;
  const z3::expr& body_;
  const Signature& signature_;
};

unsigned delay_for(Temper temper, unsigned usual_depth) {
  switch (temper) {
    case Temper::kTuned:
      break;
    case Temper::kUnpatterned:
      return tuning::kUnpatternedDelay;
    case Temper::kFeeding:
      return usual_depth;
    case Temper::kFlooding:
      return 3 * usual_depth / 2;
    case Temper::kBareArithmetic:
      return 5 * usual_depth / 2;
  }
  return 0;
}

}  // namespace

smt2::Binder delayed(smt2::Binder binder, const z3::expr& body, bool is_axiom,
                     const Signature& signature, unsigned usual_depth) {
  const Survey survey(binder, body, signature);
  const bool has_patterns = !binder.patterns.empty();
  const Temper temper = has_patterns ? survey.with_patterns(is_axiom) : survey.without_patterns();
  // For f(n) = n * f(n - 1), Z3 would shun f(n), and wait for a term that is written as f(n - 1).
  if (temper == Temper::kFeeding && !has_patterns) binder.patterns = survey.plain_patterns();
  binder.weight += delay_for(temper, usual_depth);
  return binder;
}

}  // namespace quadloop::plugin
