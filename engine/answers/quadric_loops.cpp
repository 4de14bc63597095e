// Solve the linear equations, find a start on what is left, and move from it.
#include "answers/find_loops.hpp"

#include <algorithm>
#include <tuple>

#include "algebra/orbit_span.hpp"
#include "answers/loop_list.hpp"
#include "answers/starts.hpp"
#include "integers/integer_points.hpp"
#include "listing/small_points.hpp"
#include "loops/find_moves.hpp"
#include "loops/linear_moves.hpp"
#include "loops/move_all.hpp"
#include "systems/solutions_of.hpp"

namespace quadloop {
namespace {

/// How many starts to try when the first may not suit.
constexpr std::size_t kStarts = 12;

/// Q(x) = c, which the paper's first theorem gives a loop without translation.
bool lacks_linear_part(const Problem& problem) {
  return problem.equations.size() == 1 && problem.equations[0].affine.terms.empty() &&
         problem.parameters.empty();
}

class LoopSearch {
 public:
  LoopSearch(const Problem& problem, const Chart& chart, const SearchOptions& options,
             Search& search)
      : problem_(problem),
        chart_(chart),
        form_(chart.equation, chart.dimension),
        options_(options),
        search_(search),
        unit_(options.linear ? unit_on(chart.linear_equations()) : std::nullopt),
        list_(problem, options.count, search.deadline()) {}

  SynthesisAnswer run() && {
    if (auto negative = find_first_starts()) return *negative;
    const bool must_fix_origin = options_.linear && !unit_;
    if (must_fix_origin || options_.move_all) widen_starts();
    if (must_fix_origin || (lacks_linear_part(problem_) && !options_.move_all))
      add_from_any_start(&LoopSearch::linear_moves);

    if (list_.empty()) add_from_any_start(&LoopSearch::affine_moves);
    if (!list_.empty()) return std::move(list_).take();
    return has_affine_loop_ ? no_linear_loop() : no_loop();
  }

 private:
  std::optional<SynthesisAnswer> find_first_starts() {
    const bool is_integer = problem_.domain == Domain::kInteger;
    // The points of a conic come in order, so the loop starts at the least that serves.
    const bool is_conic = is_integer && chart_.dimension == 2 && !chart_.equation.is_zero() &&
                          set_with_a_point(form_, search_).size == SolutionSet::kInfinite;
    if (!problem_.parameters.empty() || !problem_.start.empty() || is_conic) {
      auto negative = load_starts(1);
      if (!negative && !is_smooth(starts_[0])) widen_starts();
      return negative;
    }
    const SolutionSet set = is_integer ? small_solutions_of(chart_, 1, search_)
                                       : solutions_of(form_, problem_.domain, 1, search_);
    if (set.size != SolutionSet::kInfinite) return verdict_on(set);
    starts_.push_back(state_of(set.points[0]));
    return std::nullopt;
  }

  static SynthesisAnswer verdict_on(const SolutionSet& set) {
    if (set.size == SolutionSet::kUnknown) return Unknown{set.reason};
    Reason reason = set.reason;
    if (set.size == SolutionSet::kFinite) reason.kind = ReasonKind::kFinitelyMany;
    return Refuted{reason};
  }

  std::optional<SynthesisAnswer> load_starts(std::size_t wanted) {
    auto found = find_starts(problem_, wanted, search_);
    if (const auto* refuted = std::get_if<Refuted>(&found)) return *refuted;
    if (const auto* unknown = std::get_if<Unknown>(&found)) return *unknown;
    starts_.clear();
    for (State& start : std::get<std::vector<State>>(found))
      starts_.push_back(chart_.restricted(std::move(start)));
    return std::nullopt;
  }

  void widen_starts() {
    if (std::exchange(widened_, true)) return;
    starts_are_all_ =
        !load_starts(kStarts) && problem_.parameters.empty() && starts_.size() < kStarts;
    std::stable_partition(starts_.begin(), starts_.end(),
                          [&](const State& start) { return is_smooth(start); });
  }

  bool is_smooth(const State& start) const {
    const Site site{chart_, form_, start};
    for (Variable v = 0; v < chart_.dimension; ++v) {
      if (!site.is_parameter(v) && site.has_slope(axis(v))) return true;
    }
    return chart_.equation.is_zero();
  }

  using MoveSource = std::vector<Move> (LoopSearch::*)(Site&);

  std::vector<Move> linear_moves(Site& site) {
    site.linear = true;
    std::vector<Move> found = find_moves(site, options_.count, search_);
    for (const auto special : {parabola_scaling, ray_scaling}) {
      auto move = found.empty() ? special(site) : std::nullopt;
      if (move && moves(*move, site.start)) found.push_back(std::move(*move));
    }
    return found;
  }

  std::vector<Move> affine_moves(Site& site) {
    // Some planes pass through the origin, so a loop that is to be made linear needs a choice.
    std::vector<Move> found = find_moves(
        site,
        options_.linear && (!unit_ || !content(*unit_).is_integer()) ? SIZE_MAX : options_.count,
        search_);
    has_affine_loop_ = has_affine_loop_ || !found.empty();
    if (options_.linear && !unit_ && !found.empty())
      std::ranges::move(tilted_moves(site, search_), std::back_inserter(found));
    return found;
  }

  void add_from_any_start(MoveSource source) {
    if (options_.move_all) prefer_lively_start(source);
    for (std::size_t i = 0; i < starts_.size() && list_.empty(); ++i) add_from(starts_[i], source);
    if (list_.full() || options_.move_all) return;
    widen_starts();
    for (std::size_t i = 0; i < starts_.size() && !list_.full(); ++i) add_from(starts_[i], source);
  }

  void add_from(const State& start, MoveSource source) {
    Site site{chart_, form_, start, problem_.domain};
    const std::vector<Move> found = (this->*source)(site);
    for (std::size_t i = 0, most = 0; options_.move_all && i < found.size() && !list_.full(); ++i) {
      const LivelyMove joined = move_all(site, found[i], search_);
      if (i == 0) most = joined.count;
      if (joined.count >= most) add(start, joined.move);
    }
    // A joined move may have no linear form where a plain one has.
    if (options_.move_all && !list_.empty()) return;
    for (std::size_t i = 0; i < found.size() && !list_.full(); ++i) add(start, found[i]);
  }

  /// A variable that is 0 at the start cannot change by changing sign.
  void prefer_lively_start(MoveSource source) {
    const std::size_t all = problem_.variables.size() - problem_.parameters.size();
    std::size_t best = 0;
    std::size_t most = 0;
    for (std::size_t i = 0; i < starts_.size() && most < all; ++i) {
      Site site{chart_, form_, starts_[i], problem_.domain};
      const std::vector<Move> found = (this->*source)(site);
      const std::size_t changing = found.empty() ? 0 : move_all(site, found[0], search_).count;
      if (changing > most) std::tie(best, most) = std::pair(i, changing);
    }
    std::swap(starts_[0], starts_[best]);
  }

  void add(const State& start, const Move& move) {
    const State outside = chart_.lifted(start);
    std::optional<Move> whole = lifted(chart_, move);
    if (options_.linear && has_translation(*whole)) {
      const auto unit =
          unit_ ? unit_ : unit_on(span_equations({outside, as_update(*whole)}, search_.deadline()));
      whole = unit ? homogenised(*whole, *unit, outside.size(), problem_.domain, search_)
                   : std::nullopt;
    }
    if (whole) list_.add(outside, *whole);
  }

  SynthesisAnswer no_loop() {
    if (!problem_.parameters.empty())
      return Refuted{
          {ReasonKind::kFinitelyMany,
           "for all but special values of the parameters there are only finitely many solutions"}};
    const SolutionSet set = solutions_of(form_, problem_.domain, 1, search_);
    if (set.size == SolutionSet::kInfinite)
      throw std::logic_error("no move was found on an infinite set");
    return verdict_on(set);
  }

  /// The cases that the theorem in the manual rules out.
  SynthesisAnswer no_linear_loop() const {
    const auto refuted = [](const char* why) {
      return Refuted{{ReasonKind::kNoLinearLoop,
                      std::string("there is an affine loop but no linear one: ") + why}};
    };
    if (starts_are_all_ && starts_.size() == 1 &&
        std::ranges::all_of(chart_.lifted(starts_[0]), &AffineForm::is_zero))
      return refuted("the start must be 0, which a linear map fixes");
    if (problem_.parameters.empty() && !unit_ && chart_.dimension == 2) {
      const Matrix gram = form_.gram(std::vector<Variable>{0, 1, 2});
      const bool parabola = binary_minor(gram).is_zero();
      if (!ternary_minor(gram, 0, 1, 2).is_zero()) {
        if (parabola && !gram(2, 2).is_zero()) return refuted("the parabola misses the origin");
        if (!parabola && !chart_.equation.affine.terms.empty())
          return refuted("the conic's centre is not the origin");
      }
    }
    return Unknown{{ReasonKind::kIncomplete,
                    "there is an affine loop; no linear one was found, and none is disproved"}};
  }

  const Problem& problem_;
  const Chart& chart_;
  SparseForm form_;
  const SearchOptions& options_;
  Search& search_;
  std::optional<AffineForm> unit_;  // linear, and 1 on every solution
  LoopList list_;
  std::vector<State> starts_;  // in the chart
  bool widened_ = false;
  bool starts_are_all_ = false;
  bool has_affine_loop_ = false;
};

}  // namespace

SynthesisAnswer find_loops(const Problem& problem, const SearchOptions& options, Search& search) {
  const auto chart = chart_of(problem, search.deadline());
  if (const auto* refuted = std::get_if<Refuted>(&chart)) return *refuted;
  if (const auto* unknown = std::get_if<Unknown>(&chart)) return *unknown;
  return LoopSearch(problem, std::get<Chart>(chart), options, search).run();
}

}  // namespace quadloop
