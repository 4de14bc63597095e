// Verifiers state a goal as (not (forall ...)), with more quantifiers inside. With fresh constants
// for their variables, the atoms of all levels can be read together.
#include "plugin/reasoner/existentials.hpp"

#include <map>

#include "smt2/literals.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

using smt2::Literal;

/// Each opening copies its body, which is quadratic in the nesting.
constexpr std::size_t kMostQuantifiers = 2000;

class Opener {
 public:
  Opened run(const z3::expr& formula, const Deadline& deadline) && {
    std::vector<Frame> stack{frame_of({formula, true})};
    for (;;) {
      deadline.poll();
      Frame& frame = stack.back();
      if (frame.results.size() < frame.parts.size()) {
        const auto& [part, polarity] = frame.parts[frame.results.size()];
        const auto known = polarity ? done_.find({part, *polarity}) : done_.end();
        if (polarity && known == done_.end()) {
          stack.push_back(frame_of({part, *polarity}));
        } else {
          frame.results.push_back(polarity ? known->second.second : part);
        }
        continue;
      }
      const z3::expr& original = frame.literal.atom;
      const z3::expr result = frame.parts.empty() ? original
                              : frame.transparent ? frame.results[0]
                                                  : smt2::with_parts(original, frame.results);
      if (stack.size() == 1) return {result, std::move(constants_)};
      done_.emplace(std::pair<Z3_ast, bool>(original, frame.literal.positive),
                    std::pair(original, result));
      stack.pop_back();
    }
  }

 private:
  struct Frame {
    Literal literal;
    std::vector<std::pair<z3::expr, std::optional<bool>>> parts =
        {};  // with their polarity, if they have one
    std::vector<z3::expr> results = {};
    bool transparent = false;  // the result is that of its one part
  };

  Frame frame_of(const Literal& literal) {
    const auto& [formula, positive] = literal;
    Frame frame{literal};
    const Z3_decl_kind kind = smt2::operator_of(formula);
    if (formula.is_quantifier() && (positive ? formula.is_exists() : formula.is_forall()) &&
        ++opened_ <= kMostQuantifiers) {
      return {literal, {{instance_of(formula), positive}}, {}, true};
    }
    // Labels name the parts of the original. A copy should not answer to them.
    if (kind == Z3_OP_LABEL) return {literal, {{formula.arg(0), positive}}, {}, true};
    if (kind != Z3_OP_NOT && kind != Z3_OP_AND && kind != Z3_OP_OR && kind != Z3_OP_IMPLIES &&
        kind != Z3_OP_ITE)
      return frame;
    for (unsigned i = 0; i < formula.num_args(); ++i) {
      const bool flipped =
          kind == Z3_OP_NOT || (kind == Z3_OP_IMPLIES && i + 1 < formula.num_args());
      frame.parts.emplace_back(formula.arg(i), kind == Z3_OP_ITE && i == 0
                                                   ? std::nullopt
                                                   : std::optional(positive != flipped));
    }
    return frame;
  }

  z3::expr instance_of(const z3::expr& quantifier) {
    z3::context& context = quantifier.ctx();
    z3::expr_vector values(context);
    for (unsigned i = Z3_get_quantifier_num_bound(context, quantifier); i-- > 0;) {
      const z3::sort sort(context, Z3_get_quantifier_bound_sort(context, quantifier, i));
      values.push_back(
          constants_.emplace_back(context, Z3_mk_fresh_const(context, "quadloop", sort)));
    }
    return quantifier.body().substitute(values);
  }

  std::map<std::pair<Z3_ast, bool>, std::pair<z3::expr, z3::expr>> done_;
  std::vector<z3::expr> constants_;
  std::size_t opened_ = 0;
};

}  // namespace

z3::expr Opened::closed(const z3::expr& formula) const {
  if (constants.empty()) return formula;
  z3::expr_vector bound(formula.ctx());
  for (const z3::expr& constant : constants) bound.push_back(constant);
  return z3::exists(bound, formula);
}

Opened open_existentials(const z3::expr& formula, const Deadline& deadline) {
  Opened opened = Opener().run(formula, deadline);
  return opened.constants.empty() ? Opened{formula, {}} : opened;
}

}  // namespace quadloop::plugin
