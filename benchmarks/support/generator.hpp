// Seeded random problems, the same on every machine.
#pragma once

#include <string>

#include "algebra/matrix.hpp"
#include "algebra/search.hpp"
#include "quadloop/problem.hpp"

namespace quadloop::bench {

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : search_(never_, seed) {}
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;

  Search& search() { return search_; }
  long between(long least, long most);
  /// Uniform in [-2^(bits-1), 2^(bits-1)).
  Integer signed_bits(std::size_t bits);
  Integer prime(std::size_t bits);
  Matrix matrix(std::size_t rows, std::size_t columns, std::size_t bits);
  Matrix symmetric(std::size_t size, std::size_t bits);

  /// Every coefficient is drawn, the linear and constant ones too.
  Quadratic dense(std::size_t variables, std::size_t bits);
  /// Each variable has a square, a linear term and two products with others.
  Quadratic sparse(std::size_t variables, std::size_t bits);

 private:
  Integer non_zero(std::size_t bits);

  Deadline never_;
  Search search_;
};

/// x * gram * x, with coordinates from `variables` on set to 1.
Quadratic polynomial_of(const Matrix& gram, std::size_t variables);
/// One equation in x1, x2, ...
Problem problem_of(Quadratic equation, std::size_t variables, Domain domain = Domain::kRational);
/// For a system of equations.
std::string infix_of(const Problem& problem);

}  // namespace quadloop::bench
