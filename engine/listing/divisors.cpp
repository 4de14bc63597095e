// A point is given by a divisor d of n, as an affine function of d and n/d. Multiplied by d, a
// linear bound is quadratic in d, so the bounds leave a few ranges of divisors. Those in a range
// are found by meeting in the middle: two sorted lists of partial divisors, and a walk over the
// primes left over.
#include "listing/divisors.hpp"

#include <algorithm>
#include <functional>

#include "algebra/echelon.hpp"
#include "algebra/linear_spaces.hpp"
#include "forms/sparse_form.hpp"
#include "integers/quadric.hpp"
#include "listing/order.hpp"
#include "primes/factor.hpp"
#include "solutions/solution_set.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kLongestList = 1 << 15;
/// Points that are gathered beyond those wanted, before the height is lowered to the best of them.
constexpr std::size_t kSpare = 2000;

class Divisors {
 public:
  Divisors(const Factorisation& primes, const Search& search) : search_(search) {
    for (const PrimePower& power : primes) {
      std::vector<Integer>& list = lists_[lists_[0].size() <= lists_[1].size() ? 0 : 1];
      if (list.size() * (power.exponent + 1) > kLongestList) {
        others_.push_back(power);
        continue;
      }
      search.spend(list.size() * power.exponent / 2);
      for (std::size_t i = 0, added = list.size() * power.exponent; i < added; ++i)
        list.push_back(list[i] * power.prime);
    }
    for (std::vector<Integer>& list : lists_) std::ranges::sort(list);
  }

  /// For a finite range of positive numbers. Returns false if the visitor stopped it.
  bool visit(const Range& range, const std::function<bool(const Integer&)>& visitor) const {
    Integer greatest = lists_[0].back() * lists_[1].back();
    for (const PrimePower& power : others_) greatest *= pow(power.prime, power.exponent);
    struct Choice {
      std::size_t decided;
      Integer factor, greatest;
    };
    for (std::vector<Choice> open{{0, 1, greatest}}; !open.empty();) {
      search_.poll();
      const Choice choice = std::move(open.back());
      open.pop_back();
      if (choice.factor > *range.most || choice.greatest < *range.least) continue;
      if (choice.decided == others_.size()) {
        if (!visit_multiples(choice.factor, range, visitor)) return false;
        continue;
      }
      const auto& [prime, exponent] = others_[choice.decided];
      std::vector<Choice> next;
      for (std::size_t k = 0; k <= exponent; ++k)
        next.push_back({choice.decided + 1, choice.factor * pow(prime, k),
                        exact_quotient(choice.greatest, pow(prime, exponent - k))});
      // Last, and so first to be tried, comes the one whose divisors are densest in the range.
      std::ranges::sort(next, std::greater(), [&](const Choice& one) {
        return abs(Integer((one.factor * one.greatest).bits()) - 2 * range.most->bits());
      });
      std::ranges::move(next, std::back_inserter(open));
    }
    return true;
  }

 private:
  bool visit_multiples(const Integer& factor, const Range& range,
                       const std::function<bool(const Integer&)>& visitor) const {
    const Integer least = -floor_quotient(-*range.least, factor);
    const Integer most = floor_quotient(*range.most, factor);
    search_.spend(lists_[0].size() / 6);
    std::size_t end = lists_[1].size();
    for (const Integer& a : lists_[0]) {
      while (end > 0 && a * lists_[1][end - 1] > most) --end;
      for (std::size_t i = end; i > 0 && a * lists_[1][i - 1] >= least; --i) {
        if (!visitor(factor * a * lists_[1][i - 1])) return false;
      }
    }
    return true;
  }

  const Search& search_;
  std::array<std::vector<Integer>, 2> lists_{{{1}, {1}}};
  Factorisation others_;
};

/// The chart's coordinates in terms of d and e, where d * e = n.
struct Factored {
  Rational n;
  std::vector<AffineForm> point;
};

Factored product_of(const Chart& chart, const Search& search) {
  const SparseForm form(chart.equation, 2);
  const Rational at_centre =
      evaluate(chart.equation, Quadric(form.gram(std::vector<Variable>{0, 1, 2})).centre(search));
  Quadratic asymptotes = chart.equation;
  asymptotes.affine.constant -= at_centre;
  const std::vector<LinearSpace> lines = linear_spaces(asymptotes, 2, search.deadline()).value();
  Echelon echelon(search.deadline(), [](const Term& term) { return term.variable < 2 ? 0 : 1; });
  std::vector<AffineForm> forms;
  for (Variable i = 0; i < 2; ++i) {
    forms.push_back(primitive(lines.at(i).at(0)));
    echelon.add(add_scaled(forms[i], -1, AffineForm::of(2 + i)));
  }
  Quadratic product;
  append_product(product, 1, forms[0], forms[1]);
  collect(product);
  std::vector<AffineForm> point = echelon.solution(4);
  point.resize(2);
  for (AffineForm& coordinate : point) {
    for (Term& term : coordinate.terms) term.variable -= 2;
  }
  return {-at_centre * product.products[0].coefficient / asymptotes.products[0].coefficient, point};
}

}  // namespace

bool is_split_hyperbola(const Chart& chart) {
  if (chart.dimension != 2) return false;
  const Matrix gram = SparseForm(chart.equation, 2).gram(std::vector<Variable>{0, 1, 2});
  return binary_minor(gram).sign() < 0 && exact_sqrt(-binary_minor(gram)) &&
         !ternary_minor(gram, 0, 1, 2).is_zero();
}

Solutions first_by_divisors(const Chart& chart, const Constraints& constraints, std::size_t count,
                            bool in_order, Search& search) {
  const Factored product = product_of(chart, search);
  Solutions solutions{{}, true};
  if (!product.n.is_integer()) return solutions;
  const Integer& n = product.n.numerator();
  const Divisors divisors(factor(n, search), search);
  const std::size_t enough = count == SIZE_MAX ? count : count + (in_order ? kSpare : 0);
  const auto gather = [&](const std::vector<AffineForm>& bounds) {
    solutions.points.clear();
    for (const int sign : {1, -1}) {
      std::vector<Range> ranges{{1, abs(n)}};
      for (const AffineForm& bound : bounds) {
        const AffineForm form = substitute(
            chart.is_identity() ? bound : substitute(bound, chart.embedding), product.point);
        Quadratic times_d{{{0, 0, coefficient(form.terms, 0) * sign}},
                          {{{0, form.constant}}, coefficient(form.terms, 1) * n * sign}};
        collect(times_d);
        ranges = intersection(ranges, where_not_negative(times_d));
      }
      const auto take = [&](const Integer& d) {
        search.poll();
        const Point factors{d * sign, exact_quotient(n, d) * sign};
        const Point point{evaluate(product.point[0], factors), evaluate(product.point[1], factors)};
        auto solution = point[0].is_integer() && point[1].is_integer()
                            ? constraints.solution_at(chart, point)
                            : std::nullopt;
        if (solution) solutions.points.push_back(std::move(*solution));
        require_listable(solutions.points.size(), constraints.asked.variables.size());
        return solutions.points.size() < enough;
      };
      for (const Range& range : ranges) {
        if (!divisors.visit(range, take)) return false;
      }
    }
    return true;
  };
  std::vector<AffineForm> bounds;
  for (const Quadratic& bound : constraints.bounds) {
    if (bound.products.empty()) bounds.push_back(bound.affine);
  }
  bool has_all = gather(bounds);
  const std::size_t found = keep_first(solutions.points, count);
  if (has_all) solutions.total = found;
  solutions.complete = has_all && found <= count;
  for (std::optional<Rational> limit;
       in_order && !has_all && limit != height(solutions.points.back());) {
    limit = height(solutions.points.back());
    std::vector<AffineForm> lower = bounds;
    for (Variable v = 0; v < constraints.asked.variables.size(); ++v) {
      for (const int side : {1, -1}) lower.push_back({{{v, side}}, *limit});
    }
    has_all = gather(lower);
    keep_first(solutions.points, count);
  }
  return solutions;
}

}  // namespace quadloop
