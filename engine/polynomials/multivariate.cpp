// FLINT fixes the number of variables in a ring. There is a ring for each of a few sizes here, and
// a polynomial moves to a larger one when it meets an operand there. The order of terms is the same
// in all of them. Most polynomials are short, and carrying one to FLINT and back costs more than a
// sum or a product with one term. So one that is made from terms stays a list until FLINT is
// needed.
#include "polynomials/multivariate.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>

#include "algebra/collect.hpp"
#include "algebra/search.hpp"
#include "quadloop/limits.hpp"

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

using Ring = const fmpq_mpoly_ctx_struct*;

/// With the degree, these fill a whole number of words at 8 bits for each exponent.
constexpr std::array<std::size_t, 6> kRingSizes{15,  31,   63,
                                                255, 1023, limits::kPolynomialVariables};
/// What a call costs the meter before it has seen a term.
constexpr std::size_t kCallWork = 96;
/// The most terms of a sum that is quicker without FLINT.
constexpr std::size_t kShortSum = 24;

[[noreturn]] void pass_limit(std::size_t limit, const std::string& what) {
  throw LimitExceeded("a polynomial passes the limit of " + std::to_string(limit) + " " + what);
}

Ring ring_for(std::size_t variables) {
  static const auto rings = [] {
    std::array<fmpq_mpoly_ctx_struct, kRingSizes.size()> all{};
    for (std::size_t i = 0; i < all.size(); ++i)
      fmpq_mpoly_ctx_init(&all[i], static_cast<long>(kRingSizes[i]), ORD_DEGREVLEX);
    return all;
  }();
  const auto* const size = std::ranges::lower_bound(kRingSizes, variables);
  if (size == kRingSizes.end()) pass_limit(limits::kPolynomialVariables, "variables");
  return &rings[static_cast<std::size_t>(size - kRingSizes.begin())];
}

std::size_t size_of(Ring ring) { return static_cast<std::size_t>(fmpq_mpoly_ctx_nvars(ring)); }

/// Borrows the words of the number, so it must only be read.
fmpq borrowed(const Rational& value) {
  return {*raw(value.numerator()), *raw(value.denominator())};
}

/// The fraction that `write` puts in its argument.
template <class Write>
Rational fraction_from(Write write) {
  fmpq value{0, 1};
  write(&value);
  Integer numerator;
  Integer denominator;
  *raw(numerator) = value.num;
  *raw(denominator) = value.den;
  return denominator.is_one() ? Rational(std::move(numerator)) : Rational(numerator, denominator);
}

/// Sorts the higher degree first, and then the monomial that has less of the last variable.
struct Descending {
  const Monomial& monomial;
  bool operator==(const Descending& other) const { return monomial == other.monomial; }
  bool operator<(const Descending& other) const {
    if (monomial.size() != other.monomial.size()) return monomial.size() > other.monomial.size();
    return std::lexicographical_compare(monomial.rbegin(), monomial.rend(), other.monomial.rbegin(),
                                        other.monomial.rend());
  }
};

/// A variable that occurs once leaves room only for a factor that divides every term.
bool is_plainly_irreducible(const Polynomial& polynomial) {
  std::map<Variable, std::size_t> uses;
  Monomial common = polynomial.terms()[0].monomial;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    for (const Variable v : monomial) ++uses[v];
    common = without(common, without(common, monomial));
  }
  return common.empty() &&
         std::ranges::any_of(uses, [](const auto& use) { return use.second == 1; });
}

/// In few variables many pairs of terms fall on one monomial.
std::size_t most_terms_of_product(const Polynomial& a, const Polynomial& b) {
  constexpr std::size_t kMostPairs = 50 * limits::kPolynomialTerms;
  const std::size_t pairs = a.size() * b.size();
  if (pairs <= limits::kPolynomialTerms || pairs > kMostPairs) return pairs;
  std::vector<Variable> variables;
  std::ranges::set_union(a.variables(), b.variables(), std::back_inserter(variables));
  std::size_t monomials = 1;
  for (std::size_t k = 1; k <= variables.size() && monomials < pairs; ++k)
    monomials = monomials * (a.degree() + b.degree() + k) / k;
  return monomials;
}

/// Cancels each term that a divisor's first divides, and tells `record` the multiple that did it.
/// FLINT's own division cannot be stopped, and a small input can have a huge quotient.
template <class Record>
Polynomial reduce(Polynomial rest, std::span<const Polynomial> divisors, Record record) {
  for (std::size_t position = 0; position < rest.size();) {
    const PolynomialTerm next = rest.term(position);
    Meter::spend(Meter::kLeastWork + 2 * divisors.size());
    const auto divisor = std::ranges::find_if(divisors, [&](const Polynomial& candidate) {
      return divides(candidate.terms()[0].monomial, next.monomial);
    });
    if (divisor == divisors.end()) {
      ++position;
      continue;
    }
    const PolynomialTerm& first = divisor->terms()[0];
    const Polynomial step(without(next.monomial, first.monomial),
                          next.coefficient / first.coefficient);
    record(static_cast<std::size_t>(divisor - divisors.begin()), step);
    rest = rest - step * *divisor;
  }
  return rest;
}

}  // namespace

struct Polynomial::Data {
  explicit Data(Ring in) : ring(in), is_in_flint(true) { fmpq_mpoly_init(value, ring); }
  /// The terms are in order, distinct and not zero.
  Data(Ring in, std::vector<PolynomialTerm> sorted) : ring(in), terms(std::move(sorted)) {
    fmpq_mpoly_init(value, ring);
  }
  Data(const Data&) = delete;
  Data& operator=(const Data&) = delete;
  ~Data() { fmpq_mpoly_clear(value, ring); }

  fmpq_mpoly_struct* flint() const {
    if (is_in_flint || !terms) return value;
    Meter::spend(kCallWork + terms->size() * (32 + size_of(ring)));
    std::vector<ulong> exponents(size_of(ring));
    for (const auto& [monomial, coefficient] : *terms) {
      for (const Variable v : monomial) ++exponents[v];
      const fmpq number = borrowed(coefficient);
      fmpq_mpoly_push_term_fmpq_ui(value, &number, exponents.data(), ring);
      for (const Variable v : monomial) exponents[v] = 0;
    }
    fmpq_mpoly_combine_like_terms(value, ring);
    is_in_flint = true;
    return value;
  }

  /// Whether its terms are the quicker way to work with it.
  bool is_list() const { return terms && (!is_in_flint || terms->size() <= kShortSum); }

  std::size_t coefficient_bits() const {
    return static_cast<std::size_t>(std::abs(fmpz_mpoly_max_bits(flint()->zpoly))) +
           fmpq_height_bits(value->content);
  }

  Ring ring;
  // Some versions of FLINT take even what they only read as mutable.
  mutable fmpq_mpoly_t value;
  mutable bool is_in_flint = false;
  mutable std::optional<std::vector<PolynomialTerm>> terms;
};

bool divides(const Monomial& divisor, const Monomial& multiple) {
  return std::ranges::includes(multiple, divisor);
}

Monomial common_multiple(const Monomial& a, const Monomial& b) {
  Monomial multiple;
  std::ranges::set_union(a, b, std::back_inserter(multiple));
  return multiple;
}

Monomial without(const Monomial& a, const Monomial& b) {
  Monomial rest;
  std::ranges::set_difference(a, b, std::back_inserter(rest));
  return rest;
}

Polynomial::Polynomial(const Monomial& monomial, const Rational& coefficient)
    : Polynomial(std::array{PolynomialTerm{monomial, coefficient}}) {}

Polynomial::Polynomial(std::span<const PolynomialTerm> terms) {
  std::size_t variables = 0;
  for (const auto& [monomial, coefficient] : terms) {
    if (monomial.size() > limits::kPolynomialDegree)
      pass_limit(limits::kPolynomialDegree, "on the degree");
    for (const Variable v : monomial) variables = std::max<std::size_t>(variables, v + 1);
  }
  Meter::spend(kCallWork + 32 * terms.size());
  std::vector<PolynomialTerm> sorted(terms.begin(), terms.end());
  for (PolynomialTerm& term : sorted) std::ranges::sort(term.monomial);
  collect_by(sorted, [](const PolynomialTerm& term) { return Descending{term.monomial}; });
  if (sorted.size() > limits::kPolynomialTerms) pass_limit(limits::kPolynomialTerms, "terms");
  data_ = std::make_shared<Data>(ring_for(variables), std::move(sorted));
}

Polynomial::Polynomial(const Quadratic& quadratic) : Polynomial(terms_of(quadratic)) {}

std::size_t Polynomial::size() const {
  if (!data_) return 0;
  return data_->terms ? data_->terms->size()
                      : static_cast<std::size_t>(fmpq_mpoly_length(data_->value, data_->ring));
}

std::size_t Polynomial::degree() const {
  if (is_zero()) return 0;
  return (data_->terms ? data_->terms->front().monomial.size() : term(0).monomial.size());
}

PolynomialTerm Polynomial::term(std::size_t position) const {
  if (data_->terms) return (*data_->terms)[position];
  std::vector<ulong> exponents(size_of(data_->ring));
  Meter::spend(48 + exponents.size());
  const auto index = static_cast<long>(position);
  fmpq_mpoly_get_term_exp_ui(exponents.data(), data_->value, index, data_->ring);
  Monomial monomial;
  for (Variable v = 0; v < exponents.size(); ++v) {
    if (exponents[v] > 0) monomial.insert(monomial.end(), exponents[v], v);
  }
  return {std::move(monomial), fraction_from([&](fmpq* out) {
            fmpq_mpoly_get_term_coeff_fmpq(out, data_->value, index, data_->ring);
          })};
}

const std::vector<PolynomialTerm>& Polynomial::terms() const {
  static const std::vector<PolynomialTerm> none;
  if (!data_) return none;
  if (!data_->terms) {
    std::vector<PolynomialTerm> all;
    all.reserve(size());
    for (std::size_t i = 0; i < size(); ++i) all.push_back(term(i));
    data_->terms = std::move(all);
  }
  return *data_->terms;
}

Rational Polynomial::constant() const {
  if (is_zero()) return 0;
  const PolynomialTerm last = term(size() - 1);
  return last.monomial.empty() ? last.coefficient : 0;
}

Polynomial Polynomial::highest_part() const {
  const auto is_highest = [this](const PolynomialTerm& one) {
    return one.monomial.size() == degree();
  };
  return Polynomial(std::span(terms().begin(), std::ranges::find_if_not(terms(), is_highest)));
}

std::vector<Variable> Polynomial::variables() const {
  std::vector<Variable> all;
  for (const PolynomialTerm& summand : terms())
    all.insert(all.end(), summand.monomial.begin(), summand.monomial.end());
  Meter::spend(16 + 4 * all.size());
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

std::vector<Polynomial> Polynomial::coefficients_in(Variable v) const {
  std::vector<std::vector<PolynomialTerm>> by_power(1);
  for (PolynomialTerm summand : terms()) {
    const std::size_t power = std::erase(summand.monomial, v);
    if (power >= by_power.size()) by_power.resize(power + 1);
    by_power[power].push_back(std::move(summand));
  }
  return {by_power.begin(), by_power.end()};
}

Polynomial Polynomial::derivative(Variable v) const {
  std::vector<PolynomialTerm> lowered;
  for (const auto& [monomial, coefficient] : terms()) {
    if (const auto power = std::ranges::count(monomial, v); power > 0)
      lowered.push_back({without(monomial, {v}), coefficient * power});
  }
  return Polynomial(lowered);
}

std::vector<Polynomial> Polynomial::factors() const {
  return factors_within({64, 8, 16, 256}).value_or(std::vector{*this});
}

std::optional<std::vector<Polynomial>> Polynomial::factors_within(const Size& most) const {
  if (degree() == 0) return std::vector<Polynomial>();
  if (degree() == 1 || is_plainly_irreducible(*this)) return std::vector{*this};
  if (size() > most.terms || degree() > most.degree || variables().size() > most.variables ||
      data_->coefficient_bits() > most.bits)
    return std::nullopt;
  Meter::spend(Meter::kPerUnit * (100 + 8 * size() * degree()));
  std::vector<Polynomial> found;
  fmpq_mpoly_factor_t factorisation;
  fmpq_mpoly_factor_init(factorisation, data_->ring);
  const bool succeeded = fmpq_mpoly_factor(factorisation, data_->flint(), data_->ring) != 0;
  for (long i = 0; succeeded && i < factorisation->num; ++i) {
    auto factor = std::make_shared<Data>(data_->ring);
    fmpq_mpoly_swap(factor->value, factorisation->poly + i, data_->ring);
    found.push_back(Polynomial(std::move(factor)));
  }
  fmpq_mpoly_factor_clear(factorisation, data_->ring);
  if (!succeeded) return std::nullopt;
  for (Polynomial& factor : found) factor = normalised(factor);
  std::sort(found.begin(), found.end());
  return found;
}

Quadratic Polynomial::quadratic() const {
  Quadratic result;
  for (const auto& [monomial, coefficient] : terms()) {
    if (monomial.empty()) result.affine.constant = coefficient;
    if (monomial.size() == 1) result.affine.terms.push_back({monomial[0], coefficient});
    if (monomial.size() == 2) result.products.push_back({monomial[0], monomial[1], coefficient});
  }
  collect(result);
  return result;
}

template <class Operation>
Polynomial Polynomial::combined(Operation operation, const Polynomial& a, const Polynomial& b,
                                std::size_t terms, std::size_t work) {
  if (terms > limits::kPolynomialTerms) pass_limit(limits::kPolynomialTerms, "terms");
  const std::size_t bits = a.data_->coefficient_bits() + b.data_->coefficient_bits();
  if (bits > limits::kNumberBits) pass_limit(limits::kNumberBits, "bits");
  const Ring ring = std::max(a.data_->ring, b.data_->ring);
  Meter::spend(kCallWork + work * (4 + size_of(ring) / 16 + bits / 32));
  const auto moved = [&](const Polynomial& operand) {
    return operand.data_->ring == ring ? operand.data_
                                       : std::make_shared<const Data>(ring, operand.terms());
  };
  auto result = std::make_shared<Data>(ring);
  operation(result->value, moved(a)->flint(), moved(b)->flint(), ring);
  return Polynomial(std::move(result));
}

Polynomial Polynomial::times(const PolynomialTerm& factor, const Polynomial& ring_of) const {
  Meter::spend(kCallWork + 16 * size());
  std::vector<PolynomialTerm> products(size());
  for (std::size_t i = 0; i < products.size(); ++i) {
    const auto& [monomial, coefficient] = terms()[i];
    if (coefficient.bits() + factor.coefficient.bits() > limits::kNumberBits)
      pass_limit(limits::kNumberBits, "bits");
    products[i].monomial.resize(monomial.size() + factor.monomial.size());
    std::ranges::merge(monomial, factor.monomial, products[i].monomial.begin());
    products[i].coefficient = coefficient * factor.coefficient;
  }
  return Polynomial(std::make_shared<const Data>(std::max(data_->ring, ring_of.data_->ring),
                                                 std::move(products)));
}

Polynomial Polynomial::sum(const Polynomial& a, const Polynomial& b, bool subtracts) {
  const std::size_t size = a.size() + b.size();
  if (size > kShortSum || !a.data_->terms || !b.data_->terms)
    return combined(subtracts ? fmpq_mpoly_sub : fmpq_mpoly_add, a, b, size, size);
  Meter::spend(kCallWork + 16 * size);
  std::vector<PolynomialTerm> merged;
  merged.reserve(size);
  auto left = a.terms().begin();
  const auto end = a.terms().end();
  for (const auto& [monomial, coefficient] : b.terms()) {
    while (left != end && Descending{left->monomial} < Descending{monomial})
      merged.push_back(*left++);
    Rational value = subtracts ? -coefficient : coefficient;
    if (left != end && left->monomial == monomial) value += (left++)->coefficient;
    if (value.bits() > limits::kNumberBits) pass_limit(limits::kNumberBits, "bits");
    if (!value.is_zero()) merged.push_back({monomial, std::move(value)});
  }
  merged.insert(merged.end(), left, end);
  return Polynomial(
      std::make_shared<const Data>(std::max(a.data_->ring, b.data_->ring), std::move(merged)));
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  return Polynomial::sum(a, b, false);
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? -b : a;
  return Polynomial::sum(a, b, true);
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero()) return {};
  if (a.degree() + b.degree() > limits::kPolynomialDegree)
    pass_limit(limits::kPolynomialDegree, "on the degree");
  if (a.size() == 1 && b.data_->is_list()) return b.times(a.term(0), a);
  if (b.size() == 1 && a.data_->is_list()) return a.times(b.term(0), b);
  const std::size_t pairs = a.size() * b.size();
  return Polynomial::combined(fmpq_mpoly_mul, a, b, most_terms_of_product(a, b), pairs);
}

Polynomial scaled(const Polynomial& a, const Rational& factor) {
  if (a.is_zero() || factor.is_one()) return a;
  if (factor.is_zero()) return {};
  if (a.data_->is_list()) return a.times({{}, factor}, a);
  Meter::spend(kCallWork + 2 * a.size() + factor.bits() / 32);
  auto result = std::make_shared<Polynomial::Data>(a.data_->ring);
  const fmpq number = borrowed(factor);
  fmpq_mpoly_scalar_mul_fmpq(result->value, a.data_->value, &number, result->ring);
  return Polynomial(std::move(result));
}

Rational content(const Polynomial& a) {
  if (a.is_zero()) return 0;
  if (!a.data_->is_in_flint) {
    Rational common;
    for (const PolynomialTerm& term : a.terms()) common = gcd(common, term.coefficient);
    return common;
  }
  return fraction_from([&](fmpq* out) { fmpq_mpoly_content(out, a.data_->value, a.data_->ring); });
}

Polynomial normalised(const Polynomial& a) {
  return a.is_zero() ? a : scaled(a, a.term(0).coefficient.sign() / content(a));
}

Division divide(const Polynomial& dividend, std::span<const Polynomial> divisors) {
  std::vector<Polynomial> quotients(divisors.size());
  Polynomial rest = reduce(dividend, divisors, [&](std::size_t divisor, const Polynomial& step) {
    quotients[divisor] = quotients[divisor] + step;
  });
  return {std::move(quotients), std::move(rest)};
}

Polynomial remainder(Polynomial dividend, std::span<const Polynomial> divisors) {
  return reduce(std::move(dividend), divisors, [](std::size_t, const Polynomial&) {});
}

}  // namespace quadloop
