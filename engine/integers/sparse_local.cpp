// The descent of local.cpp, without a dense matrix. Modulo p, an equation either has so high a rank
// that there is a smooth zero, or takes all its values and slopes on a few variables.
#include "integers/sparse_local.hpp"

#include <algorithm>
#include <array>

#include "integers/local.hpp"
#include "primes/modular.hpp"
#include "quadloop/limits.hpp"

namespace quadloop {
namespace {

/// From this rank on there is a smooth zero, even modulo 2.
constexpr std::size_t kAmpleRank = 6;

SparseVector residues(SparseVector row, const Integer& prime) {
  for (Term& term : row) term.coefficient = centred_mod(term.coefficient.numerator(), prime);
  collect(row);
  return row;
}

/// With coefficient 1 at its first term.
SparseVector monic(const SparseVector& row, const Integer& prime) {
  SparseVector result =
      residues(scaled(row, inverse_mod(row[0].coefficient.numerator(), prime).value()), prime);
  result[0].coefficient = 1;  // the centred residue modulo 2 is -1
  return result;
}

/// Variables whose rows span those of all variables modulo the prime, or amply many.
std::vector<Variable> spanning_variables(const SparseForm& equation, const Integer& prime,
                                         const Search& search) {
  std::vector<Variable> chosen;
  std::vector<SparseVector> basis;
  for (Variable v = 0; v < equation.last() && chosen.size() < kAmpleRank; ++v) {
    search.poll();
    SparseVector rest = residues(equation.row(v), prime);
    for (const SparseVector& row : basis)
      rest = residues(add_scaled(rest, -coefficient(rest, row[0].variable), row), prime);
    if (rest.empty()) continue;
    chosen.push_back(v);
    basis.push_back(monic(rest, prime));
  }
  return chosen;
}

bool has_smooth_zero(const SparseForm& equation, const Integer& prime, const Search& search) {
  const std::vector<Variable> spanning = spanning_variables(equation, prime, search);
  const auto holds_one = [&](std::vector<Variable> coordinates) {
    coordinates.push_back(equation.last());
    return smooth_zero(equation.gram(coordinates), prime, search).has_value();
  };
  if (spanning.size() == kAmpleRank || holds_one(spanning)) return true;
  // Modulo 2, a direction that changes no slope may still change the value.
  for (Variable v = 0; prime == 2 && !spanning.empty() && v < equation.last(); ++v) {
    std::vector<Variable> more = spanning;
    more.push_back(v);
    if (holds_one(std::move(more))) return true;
  }
  return false;
}

/// With the constant as the last coordinate. It vanishes modulo the prime at every zero, given that
/// none is smooth.
SparseVector forced_congruence(const SparseForm& equation, const Integer& prime) {
  SparseVector halves;
  for (Variable v = 0; v <= equation.last(); ++v) {
    SparseVector slope = v < equation.last() ? residues(equation.row(v), prime) : SparseVector();
    if (!slope.empty()) return slope;
    halves.push_back({v, exact_quotient(equation.at(v, v), 2)});
  }
  return residues(std::move(halves), prime);
}

bool obstructs(SparseForm equation, const Integer& prime, std::size_t rounds,
               const Search& search) {
  const Variable n = equation.last();
  for (; rounds > 0 && !equation.at(n, n).is_zero() && !has_smooth_zero(equation, prime, search);
       --rounds) {
    SparseVector forced = monic(forced_congruence(equation, prime), prime);
    const Variable pivot = forced[0].variable;
    if (pivot == n) return true;
    if (forced.size() * (forced.size() + equation.row(pivot).size()) > limits::kExpansionTerms)
      break;
    const Rational constant = coefficient(forced, n);
    if (!constant.is_zero()) forced.pop_back();
    std::vector<AffineForm> images = identity_map(n);
    images[pivot] = add_scaled(scaled(images[pivot], prime + 1), -1, {forced, constant});
    equation = SparseForm(primitive(substitute(equation.polynomial(), images)), n);
  }
  return false;
}

/// A multiple of every odd prime at which there may be no smooth zero.
Integer bad_modulus(const SparseForm& equation, Search& search) {
  std::array<Integer, 3> minors;  // of the form on random vectors, by their size
  for (long radius = 1; radius <= 16 && !minors[2].is_one(); ++radius) {
    search.poll();
    std::array<SparseVector, 3> basis;
    for (SparseVector& vector : basis) {
      for (Variable v = 0; v < equation.last(); ++v)
        vector.push_back({v, search.random_within(radius)});
      if (&vector == &basis[2]) vector.push_back({equation.last(), 1});
      collect(vector);
    }
    const Matrix gram = equation.gram(basis);
    minors = {gcd(minors[0], gram(0, 0)), gcd(minors[1], binary_minor(gram)),
              gcd(minors[2], ternary_minor(gram, 0, 1, 2))};
  }
  const auto largest = std::ranges::find_if_not(minors.rbegin(), minors.rend(), &Integer::is_zero);
  return largest != minors.rend() ? *largest : 1;
}

}  // namespace

std::optional<Place> obstructing_prime(const SparseForm& equation, Search& search) {
  // Only a cone can descend for ever, and then its vertex is a solution.
  std::size_t rounds = 64;
  for (Variable v = 0; v <= equation.last(); ++v) {
    for (const Term& term : equation.row(v)) rounds = std::max(rounds, 8 * term.coefficient.bits());
  }
  for (const PrimePower& power : factor(bad_modulus(equation, search) * 2, search)) {
    if (obstructs(equation, power.prime, rounds, search)) return Place{power.prime};
  }
  return std::nullopt;
}

}  // namespace quadloop
