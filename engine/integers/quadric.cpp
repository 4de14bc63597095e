#include "integers/quadric.hpp"

#include "algebra/echelon.hpp"
#include "forms/lll.hpp"

namespace quadloop {
namespace {

/// The first rows as equations; columns from `variables` on are constants.
Echelon echelon_of(const Matrix& matrix, std::size_t rows, std::size_t variables,
                   const Search& search) {
  Echelon echelon(search.deadline());
  for (std::size_t i = 0; i < rows; ++i) {
    AffineForm row{{}, variables < matrix.columns() ? matrix(i, variables) : 0};
    for (Variable v = 0; v < variables; ++v) {
      if (!matrix(i, v).is_zero()) row.terms.push_back({v, matrix(i, v)});
    }
    echelon.add(row);
  }
  return echelon;
}

}  // namespace

Integer Quadric::content() const {
  Integer common;
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    common =
        gcd(gcd(common, exact_quotient(gram(i, i), 2)), quadloop::content(gram.row(i).first(i)));
  }
  return common;
}

void Quadric::divide(const Integer& divisor) {
  for (Integer& entry : gram.entries()) entry = exact_quotient(entry, divisor);
}

void Quadric::substitute(const Matrix& rows) {
  gram = restrict_form(gram, rows);
  basis = rows * basis;
}

void Quadric::reduce(const Search& search) {
  substitute(lll_basis(quadratic_part(), search).embedded(0, gram.rows()));
  Matrix shift = Matrix::identity(gram.rows());
  const Point middle = centre(search);
  for (std::size_t i = 0; i < variables(); ++i)
    shift(variables(), i) = nearest_quotient(middle[i].numerator(), middle[i].denominator());
  substitute(shift);
}

Vector Quadric::original(Vector point) const {
  point.emplace_back(1);
  point = point * basis;
  point.pop_back();
  return point;
}

Point Quadric::centre(const Search& search) const {
  if (variables() == 2) {
    const Integer determinant = binary_minor(gram);
    return {Rational(gram(0, 1) * gram(1, 2) - gram(1, 1) * gram(0, 2), determinant),
            Rational(gram(0, 1) * gram(0, 2) - gram(0, 0) * gram(1, 2), determinant)};
  }
  Point point;
  for (AffineForm& value : echelon_of(gram, variables(), variables(), search).solution(variables()))
    point.push_back(std::move(value.constant));
  return point;
}

Integer value_at(const Matrix& gram, Vector point) {
  point.emplace_back(1);
  return exact_quotient(pairing(gram, point, point), 2);
}

std::size_t rank_of(const Matrix& matrix, const Search& search) {
  if (matrix.rows() == 2 && matrix.columns() == 2 && !binary_minor(matrix).is_zero()) return 2;
  return echelon_of(matrix, matrix.rows(), matrix.columns(), search).rank();
}

}  // namespace quadloop
