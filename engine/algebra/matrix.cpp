#include "algebra/matrix.hpp"

#include <algorithm>

namespace quadloop {

Matrix Matrix::identity(std::size_t size) {
  Matrix unit(size, size);
  for (std::size_t i = 0; i < size; ++i) unit(i, i) = 1;
  return unit;
}

Matrix Matrix::corner(std::size_t size) const {
  Matrix result(size, size);
  for (std::size_t i = 0; i < size; ++i)
    std::ranges::copy(row(i).first(size), result.row(i).begin());
  return result;
}

Matrix Matrix::embedded(std::size_t first, std::size_t size) const {
  Matrix result = identity(size);
  for (std::size_t i = 0; i < rows_; ++i) std::ranges::copy(row(i), &result(first + i, first));
  return result;
}

void Matrix::swap_rows(std::size_t i, std::size_t j) {
  if (i != j) std::swap_ranges(row(i).begin(), row(i).end(), row(j).begin());
}

void Matrix::add_to_row(std::size_t target, const Integer& factor,
                        std::span<const Integer> source) {
  if (factor.is_zero()) return;
  for (std::size_t j = 0; j < columns_; ++j) {
    if (!source[j].is_zero()) (*this)(target, j) += factor * source[j];
  }
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix product(a.rows(), b.columns());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = 0; k < a.columns(); ++k) product.add_to_row(i, a(i, k), b.row(k));
  }
  return product;
}

Vector operator*(std::span<const Integer> vector, const Matrix& matrix) {
  Vector product(matrix.columns());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    if (vector[i].is_zero()) continue;
    for (std::size_t j = 0; j < matrix.columns(); ++j) product[j] += vector[i] * matrix(i, j);
  }
  return product;
}

Integer dot(std::span<const Integer> a, std::span<const Integer> b) {
  Integer sum;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!a[i].is_zero() && !b[i].is_zero()) sum += a[i] * b[i];
  }
  return sum;
}

Integer pairing(const Matrix& gram, std::span<const Integer> a, std::span<const Integer> b) {
  return dot(a * gram, b);
}

Matrix restrict_form(const Matrix& gram, const Matrix& basis) {
  const Matrix half = basis * gram;
  Matrix result(basis.rows(), basis.rows());
  for (std::size_t i = 0; i < basis.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j)
      result(j, i) = result(i, j) = dot(half.row(i), basis.row(j));
  }
  return result;
}

Integer binary_minor(const Matrix& matrix) {
  return matrix(0, 0) * matrix(1, 1) - matrix(0, 1) * matrix(1, 0);
}

Integer ternary_minor(const Matrix& gram, std::size_t i, std::size_t j, std::size_t k) {
  return gram(i, i) * (gram(j, j) * gram(k, k) - gram(j, k) * gram(j, k)) -
         gram(i, j) * (gram(i, j) * gram(k, k) - gram(j, k) * gram(i, k)) +
         gram(i, k) * (gram(i, j) * gram(j, k) - gram(j, j) * gram(i, k));
}

Integer content(std::span<const Integer> entries) {
  Integer common;
  for (const Integer& entry : entries) common = gcd(common, entry);
  return common;
}

void remove_content(std::span<Integer> entries) {
  const Integer common = content(entries);
  if (common <= 1) return;
  for (Integer& entry : entries) entry = exact_quotient(entry, common);
}

Integer height(std::span<const Integer> entries) {
  Integer largest;
  for (const Integer& entry : entries) largest = std::max(largest, abs(entry));
  return largest;
}

}  // namespace quadloop
