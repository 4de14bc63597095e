// Small dense integer matrices. Vectors are rows.
#pragma once

#include <span>
#include <vector>

#include "quadloop/integer.hpp"

namespace quadloop {

using Vector = std::vector<Integer>;

class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}
  static Matrix identity(std::size_t size);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  Integer& operator()(std::size_t i, std::size_t j) { return entries_[i * columns_ + j]; }
  const Integer& operator()(std::size_t i, std::size_t j) const {
    return entries_[i * columns_ + j];
  }
  std::span<Integer> row(std::size_t i) { return {entries_.data() + i * columns_, columns_}; }
  std::span<const Integer> row(std::size_t i) const {
    return {entries_.data() + i * columns_, columns_};
  }
  Vector row_vector(std::size_t i) const { return {row(i).begin(), row(i).end()}; }
  std::span<Integer> entries() { return entries_; }
  std::span<const Integer> entries() const { return entries_; }

  /// The square of the first rows and columns.
  Matrix corner(std::size_t size) const;
  /// A larger identity matrix, with this one on its diagonal from row `first` on.
  Matrix embedded(std::size_t first, std::size_t size) const;

  void swap_rows(std::size_t i, std::size_t j);
  /// row(target) += factor * source
  void add_to_row(std::size_t target, const Integer& factor, std::span<const Integer> source);

  friend bool operator==(const Matrix&, const Matrix&) = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  Vector entries_;
};

Matrix operator*(const Matrix& a, const Matrix& b);
Vector operator*(std::span<const Integer> vector, const Matrix& matrix);
Integer dot(std::span<const Integer> a, std::span<const Integer> b);

/// a * gram * b
Integer pairing(const Matrix& gram, std::span<const Integer> a, std::span<const Integer> b);
/// The Gram matrix of the rows of `basis`.
Matrix restrict_form(const Matrix& gram, const Matrix& basis);
/// The minor of the first two rows and columns.
Integer binary_minor(const Matrix& matrix);
/// The principal 3x3 minor of a symmetric matrix.
Integer ternary_minor(const Matrix& gram, std::size_t i, std::size_t j, std::size_t k);

Integer content(std::span<const Integer> entries);
void remove_content(std::span<Integer> entries);
/// The largest absolute value.
Integer height(std::span<const Integer> entries);

}  // namespace quadloop
