// Vectors are visited in shells of growing 1-norm, so the first zeros met are the plainest.
#include "forms/small_zeros.hpp"

#include <algorithm>

namespace quadloop {
namespace {

class ShellSearch {
 public:
  ShellSearch(const Matrix& gram, std::size_t budget, const Search& search)
      : gram_(gram),
        search_(search),
        size_(gram.rows() - 1),
        budget_(budget),
        point_(size_),
        half_gradient_(gram.row_vector(size_)),
        value_(gram(size_, size_)) {}

  std::optional<Vector> run() && {
    for (long norm = 0; budget_ > 0 && !best_ && (norm == 0 || size_ > 1); ++norm)
      visit(0, norm, size_);
    return std::move(best_);
  }

 private:
  // NOLINTNEXTLINE(misc-no-recursion): one level for each of a dozen coordinates at most
  void visit(std::size_t first, long norm, std::size_t zeros) {
    if (norm == 0) {
      if (--budget_ % 16 == 0) search_.poll();
      for (std::size_t i = 0; i < size_; ++i) {
        if (point_[i].is_zero()) solve_for(i);
      }
      return;
    }
    for (std::size_t i = first; i < size_; ++i) {
      // One coordinate stays zero, to be solved for.
      const long least = zeros > 2 && i + 1 < size_ ? 1 : norm;
      for (long size = norm; size >= least; --size) {
        for (const long step : {size, -size}) {
          if (budget_ == 0) return;
          move(i, step);
          visit(i + 1, norm - size, zeros - 1);
          move(i, -step);
        }
      }
    }
  }

  void move(std::size_t i, const Integer& step) {
    point_[i] += step;
    value_ += step * (half_gradient_[i] * 2 + step * gram_(i, i));
    for (std::size_t j = 0; j < size_; ++j) half_gradient_[j] += step * gram_(i, j);
  }

  void solve_for(std::size_t i) {
    const Integer& a = gram_(i, i);
    const Integer& b = half_gradient_[i];
    if (a.is_zero()) {
      if (!b.is_zero()) offer(i, -value_, b * 2);
    } else if (const auto root = exact_sqrt(b * b - a * value_)) {
      const Integer other = -*root - b;
      offer(i, *root - b, a);
      offer(i, other, a);
    }
  }

  void offer(std::size_t i, const Integer& numerator, const Integer& denominator) {
    if (!divides(denominator, numerator)) return;
    const Integer step = exact_quotient(numerator, denominator);
    move(i, step);
    const bool smooth =
        !std::ranges::all_of(std::span(half_gradient_).first(size_), &Integer::is_zero);
    if (smooth && (!best_ || cost(point_) < cost(*best_))) best_ = point_;
    move(i, -step);
  }

  static Integer cost(const Vector& point) {
    Integer total;
    for (const Integer& x : point) total += abs(x) * 2 + (x.sign() < 0 ? 1 : 0);
    return total;
  }

  const Matrix& gram_;
  const Search& search_;
  std::size_t size_;
  std::size_t budget_;
  Vector point_;
  Vector half_gradient_;
  Integer value_;
  std::optional<Vector> best_;
};

}  // namespace

std::optional<Vector> small_point(const Matrix& gram, std::size_t budget, const Search& search) {
  return ShellSearch(gram, budget, search).run();
}

std::optional<Vector> small_isotropic_vector(const Matrix& gram, std::size_t budget,
                                             const Search& search) {
  Matrix cone(gram.rows() + 1, gram.rows() + 1);
  for (std::size_t i = 0; i < gram.rows(); ++i) std::ranges::copy(gram.row(i), cone.row(i).begin());
  return small_point(cone, budget, search);
}

std::size_t small_budget(const Matrix& gram) {
  const std::size_t bits = height(gram.entries()).bits();
  if (bits > 24) return 40;
  return gram.rows() <= 3 ? 80 : gram.rows() == 4 ? 200 : bits > 14 ? 400 : 4000;
}

}  // namespace quadloop
