#include "benchmarks/support/generator.hpp"

#include "primes/primality.hpp"
#include "quadloop/write.hpp"

namespace quadloop::bench {

long Generator::between(long least, long most) {
  return least +
         static_cast<long>(search_.random_below(static_cast<std::uint64_t>(most - least + 1)));
}

Integer Generator::signed_bits(std::size_t bits) {
  Integer value;
  for (std::size_t drawn = 0; drawn < bits; drawn += 32)
    value = value * (1L << 32) + (search_.random() >> 32);
  const Integer half = pow(Integer(2), bits - 1);
  return mod(value, half * 2) - half;
}

Integer Generator::non_zero(std::size_t bits) {
  const Integer value = signed_bits(bits);
  return value.is_zero() ? 1 : value;
}

Integer Generator::prime(std::size_t bits) {
  Integer candidate = pow(Integer(2), bits - 1) + abs(signed_bits(bits - 1));
  while (!is_prime(candidate, search_)) candidate += 1;
  return candidate;
}

Matrix Generator::matrix(std::size_t rows, std::size_t columns, std::size_t bits) {
  Matrix result(rows, columns);
  for (Integer& entry : result.entries()) entry = signed_bits(bits);
  return result;
}

Matrix Generator::symmetric(std::size_t size, std::size_t bits) {
  Matrix result(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i; j < size; ++j) result(j, i) = result(i, j) = signed_bits(bits);
  }
  return result;
}

Quadratic Generator::dense(std::size_t variables, std::size_t bits) {
  Quadratic result{{}, {{}, non_zero(bits)}};
  for (Variable i = 0; i < variables; ++i) {
    for (Variable j = i; j < variables; ++j) result.products.push_back({i, j, non_zero(bits)});
    result.affine.terms.push_back({i, non_zero(bits)});
  }
  return result;
}

Quadratic Generator::sparse(std::size_t variables, std::size_t bits) {
  Quadratic result{{}, {{}, non_zero(bits)}};
  for (Variable i = 0; i < variables; ++i) {
    result.products.push_back({i, i, non_zero(bits)});
    for (int count = 0; count < 2; ++count) {
      const auto j = static_cast<Variable>(search_.random_below(variables));
      if (j != i) result.products.push_back({std::min(i, j), std::max(i, j), non_zero(bits)});
    }
    result.affine.terms.push_back({i, non_zero(bits)});
  }
  collect(result);
  return result;
}

Quadratic polynomial_of(const Matrix& gram, std::size_t variables) {
  const auto coordinate = [&](Variable v) {
    return v < variables ? AffineForm::of(v) : AffineForm{{}, 1};
  };
  Quadratic result;
  for (Variable i = 0; i < gram.rows(); ++i) {
    for (Variable j = 0; j < gram.rows(); ++j)
      append_product(result, gram(i, j), coordinate(i), coordinate(j));
  }
  collect(result);
  return result;
}

Problem problem_of(Quadratic equation, std::size_t variables, Domain domain) {
  Problem problem;
  for (std::size_t i = 1; i <= variables; ++i) problem.variables.push_back("x" + std::to_string(i));
  problem.equations.push_back(std::move(equation));
  problem.domain = domain;
  return problem;
}

std::string infix_of(const Problem& problem) {
  std::string text;
  for (const Constraint& equation : problem.constraints())
    text +=
        (text.empty() ? "" : " && ") + to_infix(equation.polynomial, problem.variables) + " = 0";
  return text;
}

}  // namespace quadloop::bench
