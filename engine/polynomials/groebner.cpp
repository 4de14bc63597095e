// Buchberger's algorithm, lowest degree first, with both of his criteria (Cox, Little and O'Shea,
// Ideals, Varieties, and Algorithms, section 2.10). FLINT's cannot be stopped.
#include "polynomials/groebner.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "algebra/share.hpp"
#include "polynomials/span.hpp"

namespace quadloop {
namespace {

class Completion {
 public:
  /// The members so far stay in `members`, should the work run out.
  explicit Completion(std::vector<Polynomial>& members) : members_(members) {}

  void add(const Polynomial& polynomial) {
    const Polynomial rest = normalised(remainder(polynomial, needed_));
    if (rest.is_zero()) return;
    for (std::size_t i = 0; i < members_.size(); ++i) pairs_.insert(pair_of(i, rest));
    members_.push_back(rest);
    std::erase_if(needed_,
                  [&](const Polynomial& old) { return divides(first_of(rest), first_of(old)); });
    needed_.insert(std::ranges::upper_bound(needed_, rest.size(), {}, &Polynomial::size), rest);
  }

  std::vector<Polynomial> reduced_basis() {
    while (!pairs_.empty() && needed_[0].degree() > 0) {
      const auto [degree, j, i] = pairs_.extract(pairs_.begin()).value();
      if (is_needless(i, j)) continue;
      const PolynomialTerm a = members_[i].terms()[0];
      const PolynomialTerm b = members_[j].terms()[0];
      add(Polynomial(without(b.monomial, a.monomial), b.coefficient) * members_[i] -
          Polynomial(without(a.monomial, b.monomial), a.coefficient) * members_[j]);
    }
    for (Polynomial& member : needed_) {
      const Polynomial first(first_of(member), member.terms()[0].coefficient);
      member = normalised(first + remainder(member - first, needed_));
    }
    return needed_;
  }

 private:
  /// The degree of the common multiple, the later member and the earlier.
  using Pair = std::tuple<std::size_t, std::size_t, std::size_t>;
  Pair pair_of(std::size_t i, const Polynomial& next) const {
    return {common_multiple(first_of(members_[i]), first_of(next)).size(), members_.size(), i};
  }
  bool is_pending(std::size_t i, std::size_t j) const {
    return pairs_.contains({common_multiple(first_of(members_[i]), first_of(members_[j])).size(),
                            std::max(i, j), std::min(i, j)});
  }

  bool is_needless(std::size_t i, std::size_t j) const {
    Meter::spend(64 + 8 * members_.size());
    const Monomial multiple = common_multiple(first_of(members_[i]), first_of(members_[j]));
    if (multiple.size() == members_[i].degree() + members_[j].degree()) return true;
    for (std::size_t k = 0; k < members_.size(); ++k) {
      if (k != i && k != j && divides(first_of(members_[k]), multiple) && !is_pending(i, k) &&
          !is_pending(j, k))
        return true;
    }
    return false;
  }

  std::vector<Polynomial>& members_;
  std::vector<Polynomial> needed_;  // those whose first no other's divides, shortest first
  std::set<Pair> pairs_;
};

}  // namespace

Groebner::Groebner(std::span<const Polynomial> equations, Search& search, std::uint64_t work) {
  std::vector<Polynomial> sorted = Span(equations).members();
  std::ranges::stable_sort(sorted, {}, &Polynomial::degree);
  if (sorted.size() < 2) {
    basis_ = std::move(sorted);
    complete_ = true;
    return;
  }
  std::vector<Polynomial> members;
  complete_ = try_within(search, work, [&](Search&) {
    Completion completion(members);
    for (const Polynomial& equation : sorted) completion.add(equation);
    basis_ = completion.reduced_basis();
  });
  if (complete_) return;
  // Members that came late are long, and would only slow every division.
  basis_ = std::move(sorted);
  const std::size_t degree = basis_.back().degree();
  std::ranges::copy_if(members, std::back_inserter(basis_), [&](const Polynomial& member) {
    return member.degree() <= degree && std::ranges::count(basis_, first_of(member), first_of) == 0;
  });
  std::ranges::stable_sort(basis_, {}, &Polynomial::degree);
}

bool Groebner::has_first_in(Variable a, Variable b) const {
  return std::ranges::any_of(basis_, [&](const Polynomial& member) {
    return std::ranges::all_of(first_of(member), [&](Variable v) { return v == a || v == b; });
  });
}

// The dimension is the most variables of which no first monomial is made up.
bool Groebner::is_finite(std::span<const Variable> variables) const {
  return std::ranges::all_of(variables, [&](Variable v) { return has_first_in(v, v); });
}

bool Groebner::is_at_most_a_curve(std::span<const Variable> variables) const {
  for (std::size_t i = 0; i < variables.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!has_first_in(variables[i], variables[j])) return false;
    }
  }
  return true;
}

std::vector<std::size_t> Groebner::standard_monomials(std::span<const Variable> variables,
                                                      std::size_t degree) const {
  std::vector<std::size_t> counts;
  for (std::vector<Monomial> level{{}}; counts.size() <= degree;) {
    std::erase_if(level, [&](const Monomial& monomial) {
      Meter::spend(32 + 4 * basis_.size());
      return std::ranges::any_of(
          basis_, [&](const Polynomial& member) { return divides(first_of(member), monomial); });
    });
    counts.push_back(level.size());
    for (const Monomial& monomial : std::exchange(level, {})) {
      for (const Variable v : variables) {
        if (monomial.empty() || v >= monomial.back()) level.emplace_back(monomial).push_back(v);
      }
    }
  }
  return counts;
}

Polynomial Groebner::eliminant(const Polynomial& form) const {
  // Each row is a remainder, and the polynomial in the form that leaves it.
  std::vector<std::pair<Polynomial, Polynomial>> rows;
  Polynomial power = remainder(Polynomial(1));
  for (Monomial exponent;; exponent.push_back(0), power = remainder(power * form)) {
    Polynomial rest = power;
    Polynomial origin(exponent, 1);
    while (!rest.is_zero()) {
      const PolynomialTerm first = rest.term(0);
      const auto row = std::ranges::find(rows, first.monomial,
                                         [](const auto& other) { return first_of(other.first); });
      if (row == rows.end()) break;
      const Rational factor = first.coefficient / row->first.terms()[0].coefficient;
      rest = rest - scaled(row->first, factor);
      origin = origin - scaled(row->second, factor);
    }
    if (rest.is_zero()) return normalised(origin);
    rows.emplace_back(rest, origin);
  }
}

}  // namespace quadloop
