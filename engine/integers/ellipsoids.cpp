// Fincke-Pohst enumeration of all coordinates but two, which leaves an ellipse. Each range is taken
// from its ends inwards, where the ellipses are small and their numbers easy to factor.
#include "integers/ellipsoids.hpp"

#include "integers/conics.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kMaxSlices = 1'000'000;

class Enumeration {
 public:
  Enumeration(const Quadric& quadric, Search& search, const Visitor& visit)
      : gram_(quadric.gram),
        search_(search),
        visit_(visit),
        conics_(gram_, search),
        point_(gram_.rows()),
        minima_{gram_} {
    point_.back() = 1;
    for (std::size_t k = 0; k + 2 < gram_.rows(); ++k) {
      search.poll();
      const Matrix& before = minima_.back();
      Matrix next(gram_.rows(), gram_.rows());
      for (std::size_t i = k + 1; i < gram_.rows(); ++i) {
        for (std::size_t j = k + 1; j < gram_.rows(); ++j)
          next(i, j) = before(k, k) * before(i, j) - before(i, k) * before(k, j);
      }
      remove_content(next.entries());
      minima_.push_back(std::move(next));
    }
  }

  bool exhausted() const { return slices_ >= kMaxSlices; }

  /// Tries at most `width` values of each coordinate, and many more of the innermost.
  Coverage run(std::size_t width, Conics::Effort effort) {
    width_ = width;
    effort_ = effort;
    coverage_ = Coverage::kAll;
    choose(gram_.rows() - 2);
    return coverage_;
  }

 private:
  /// With the coordinates up to k at zero: half the slope along k, and the value.
  std::pair<Integer, Integer> restricted(const Matrix& form, std::size_t k) const {
    return {dot(form.row(k), point_), pairing(form, point_, point_)};
  }

  // NOLINTNEXTLINE(misc-no-recursion): one level for each variable, and those are limited
  void choose(std::size_t k) {
    if (k == 1) return solve_ellipse();
    const Integer& a = minima_[k](k, k);
    const auto [b, c] = restricted(minima_[k], k);
    if (b * b < a * c) return;
    const Integer root = floor_sqrt(b * b - a * c);
    Integer low = -floor_quotient(root + b, a);
    Integer high = floor_quotient(root - b, a);
    const std::size_t tries = k == 2 ? width_ * (64 + root.bits()) : width_;
    for (std::size_t tried = 0; low <= high && coverage_ != Coverage::kStopped; ++tried) {
      search_.poll();
      if (tried == tries || ++slices_ >= kMaxSlices) {
        coverage_ = Coverage::kPartial;
        break;
      }
      // While sampling, the two ends of a symmetric range would give the same ellipses.
      const bool from_top =
          tried % 2 == 0 || (b.is_zero() && effort_ == Conics::Effort::kEasyFactors);
      point_[k] = from_top ? std::exchange(high, high - 1) : std::exchange(low, low + 1);
      choose(k - 1);
    }
    point_[k] = 0;
  }

  void solve_ellipse() {
    const auto [d, twice_f] = restricted(gram_, 0);
    const Coverage found = conics_.visit(d, dot(gram_.row(1), point_), exact_quotient(twice_f, 2),
                                         effort_, [&](const Vector& pair) {
                                           Vector whole(point_.begin(), point_.end() - 1);
                                           whole[0] = pair[0];
                                           whole[1] = pair[1];
                                           return visit_(whole);
                                         });
    if (found != Coverage::kAll) coverage_ = found;
  }

  const Matrix& gram_;
  Search& search_;
  const Visitor& visit_;
  Conics conics_;
  Vector point_;
  std::vector<Matrix> minima_;  // the k-th is a multiple of the least value over k coordinates
  std::size_t slices_ = 0;
  std::size_t width_ = 0;
  Conics::Effort effort_ = Conics::Effort::kComplete;
  Coverage coverage_ = Coverage::kAll;
};

}  // namespace

Coverage visit_ellipsoid(const Quadric& quadric, bool all, Search& search, const Visitor& visit) {
  Enumeration enumeration(quadric, search, visit);
  for (std::size_t width = 2; !all && width < kMaxSlices && !enumeration.exhausted(); width *= 4) {
    const Coverage coverage = enumeration.run(width, Conics::Effort::kEasyFactors);
    if (coverage != Coverage::kPartial) return coverage;
  }
  return enumeration.run(kMaxSlices, Conics::Effort::kComplete);
}

}  // namespace quadloop
