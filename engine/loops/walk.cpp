#include "loops/walk.hpp"

#include <algorithm>
#include <set>

#include "loops/find_moves.hpp"

namespace quadloop {
namespace {

std::size_t bits_of(const Move& move) {
  std::size_t most = 0;
  for (const auto& [v, step] : move) {
    most = std::max(most, step.constant.bits());
    for (const Term& term : step.terms) most = std::max(most, term.coefficient.bits());
  }
  return most;
}

class Walker {
 public:
  Walker(const Chart& chart, Domain domain, const SolutionSet& seeds, const Guide* guide,
         Search& search)
      : chart_(chart),
        form_(chart.equation, chart.dimension),
        domain_(domain),
        seeds_(seeds),
        guide_(guide),
        search_(search) {}

  bool run(const PointVisitor& visit) {
    for (const Point& seed : seeds_.points) add(seed);
    for (std::size_t step = 0; !frontier_.empty(); ++step) {
      const Entry next = std::move(frontier_.extract(frontier_.begin()).value());
      if (next.penalty.is_zero() && !visit(chart_.lifted(next.point))) return false;
      if (seeds_.complete || (guide_ != nullptr && step >= guide_->steps)) continue;
      if (step == 0) gather_moves(next.point);
      for (const Move& move : moves_) add(moved(next.point, move));
    }
    return true;
  }

 private:
  struct Entry {
    Rational penalty;
    Integer size;
    std::size_t arrival;
    Point point;
    bool operator<(const Entry& other) const {
      return std::tie(penalty, size, arrival) < std::tie(other.penalty, other.size, other.arrival);
    }
  };

  void gather_moves(const Point& seed) {
    const State start = state_of(seed);
    const Site site{chart_, form_, start, domain_};
    moves_ = symmetries(site, search_);
    if (seeds_.size == SolutionSet::kInfinite) {
      std::vector<Move> certain = find_moves(site, 1, search_);
      certain.resize(std::min<std::size_t>(certain.size(), 2));
      for (Move& move : certain) {
        if (std::ranges::find(moves_, move) == moves_.end()) moves_.push_back(std::move(move));
      }
    }
    for (std::size_t i = 0, plain = guide_ != nullptr ? moves_.size() : 0; i < plain; ++i) {
      if (domain_ == Domain::kInteger && !is_integral(moves_[i])) continue;
      Move power = moves_[i];
      // A move of finite order never grows, and a translation gains one bit at a time.
      for (std::size_t doublings = 0;
           bits_of(power) <= guide_->bits && doublings <= 2 * bits_of(power) + 2; ++doublings) {
        search_.poll();
        power = compose(power, power, chart_.dimension);
        if (power.empty()) break;
        moves_.push_back(power);
      }
    }
  }

  void add(Point point) {
    search_.poll();
    if (domain_ == Domain::kInteger && !std::ranges::all_of(point, &Rational::is_integer)) {
      if (!form_.row(form_.last()).empty()) return;
      // On a cone through the origin, denominators can be cleared.
      const Integer denominator = common_denominator(point);
      for (Rational& x : point) x *= denominator;
    }
    if (!seen_.insert(point).second) return;
    const Point outside = chart_.lifted(point);
    Entry entry{guide_ != nullptr ? guide_->penalty(outside) : 0, 0, seen_.size(),
                std::move(point)};
    for (const Rational& x : outside)
      entry.size += (abs(x.numerator()) + x.denominator()) * 2 + (x.sign() < 0 ? 1 : 0);
    // Memory is bounded by forgetting the largest. The plainest move keeps the walk going.
    frontier_.insert(std::move(entry));
    if (frontier_.size() * (chart_.dimension + 1) <= kFrontierNumbers || frontier_.size() < 16)
      return;
    seen_.erase(frontier_.extract(std::prev(frontier_.end())).value().point);
  }

  static constexpr std::size_t kFrontierNumbers = 400'000;

  const Chart& chart_;
  SparseForm form_;
  Domain domain_;
  const SolutionSet& seeds_;
  const Guide* guide_;
  Search& search_;
  std::vector<Move> moves_;
  std::set<Point> seen_;
  std::multiset<Entry> frontier_;
};

}  // namespace

void walk(const Chart& chart, Domain domain, const SolutionSet& seeds, Search& search,
          const PointVisitor& visit) {
  Walker(chart, domain, seeds, nullptr, search).run(visit);
}

bool walk(const Chart& chart, Domain domain, const SolutionSet& seeds, const Guide& guide,
          Search& search, const PointVisitor& visit) {
  return Walker(chart, domain, seeds, &guide, search).run(visit);
}

}  // namespace quadloop
