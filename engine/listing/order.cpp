#include "listing/order.hpp"

#include <algorithm>

#include "algebra/meter.hpp"

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

std::strong_ordering by_size(const Rational& a, const Rational& b) {
  if (a.is_integer() && b.is_integer() && a.numerator().is_small() && b.numerator().is_small())
    return std::abs(a.numerator().small()) <=> std::abs(b.numerator().small());
  if (a.is_integer() && b.is_integer())
    return fmpz_cmpabs(raw(a.numerator()), raw(b.numerator())) <=> 0;
  return abs(a) <=> abs(b);
}

const Rational& largest(const Point& point) {
  static const Rational zero;
  const Rational* most = &zero;
  for (const Rational& x : point) most = by_size(x, *most) > 0 ? &x : most;
  return *most;
}

auto negatives(const Point& point) {
  return std::ranges::count_if(point, [](const Rational& x) { return x.sign() < 0; });
}

}  // namespace

Rational height(const Point& point) { return abs(largest(point)); }

bool is_higher(const Point& a, const Point& b) { return by_size(largest(a), largest(b)) > 0; }

bool comes_before(const Point& a, const Point& b) {
  auto order = by_size(largest(a), largest(b));
  if (order == 0) order = negatives(a) <=> negatives(b);
  for (std::size_t i = 0; order == 0 && i < a.size(); ++i) order = by_size(a[i], b[i]);
  for (std::size_t i = 0; order == 0 && i < a.size(); ++i) order = b[i].sign() <=> a[i].sign();
  return order < 0;
}

std::size_t keep_first(std::vector<Point>& points, std::size_t count) {
  std::ranges::sort(points, Meter::counting(comes_before));
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const std::size_t distinct = points.size();
  points.resize(std::min(count, distinct));
  return distinct;
}

}  // namespace quadloop
