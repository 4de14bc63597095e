// Minimisation (Simon 2005), carried out modulo composite numbers as far as it goes (Castel,
// "Solving quadratic equations in dimension 5 or more without factoring", 2013). On a basis that
// ends with the kernel modulo m the form is A + m C, and each step below shrinks the determinant.
#include "forms/minimise.hpp"

#include <algorithm>
#include <variant>

#include "primes/factor.hpp"
#include "primes/modular.hpp"
#include "primes/primality.hpp"

namespace quadloop {
namespace {

/// A unimodular basis whose vectors from `rank` on span the kernel.
struct Kernel {
  Matrix basis;
  std::size_t rank = 0;
};

/// A pivot that is not invertible yields a proper divisor of the modulus instead.
std::variant<Kernel, Integer> kernel_mod(Matrix form, const Integer& modulus) {
  const std::size_t n = form.rows();
  for (Integer& entry : form.entries()) entry = mod(entry, modulus);
  std::vector<std::size_t> pivots;
  std::vector<std::size_t> free;
  for (std::size_t column = 0; column < n; ++column) {
    const std::size_t top = pivots.size();
    std::size_t row = top;
    while (row < n && form(row, column).is_zero()) ++row;
    if (row == n) {
      free.push_back(column);
      continue;
    }
    const auto inverse = inverse_mod(form(row, column), modulus);
    if (!inverse) return gcd(form(row, column), modulus);
    form.swap_rows(top, row);
    for (Integer& entry : form.row(top)) entry = mod(entry * *inverse, modulus);
    for (std::size_t i = 0; i < n; ++i) {
      if (i == top) continue;
      form.add_to_row(i, -form(i, column), form.row(top));
      for (Integer& entry : form.row(i)) entry = mod(entry, modulus);
    }
    pivots.push_back(column);
  }
  Kernel kernel{Matrix(n, n), pivots.size()};
  for (std::size_t i = 0; i < pivots.size(); ++i) {
    kernel.basis(i, pivots[i]) = 1;
    for (std::size_t j = 0; j < free.size(); ++j)
      kernel.basis(kernel.rank + j, pivots[i]) = -form(i, free[j]);
  }
  for (std::size_t j = 0; j < free.size(); ++j) kernel.basis(kernel.rank + j, free[j]) = 1;
  return kernel;
}

/// The diagonal block from row `first` on, divided exactly.
Matrix block(const Matrix& gram, std::size_t first, const Integer& divisor) {
  Matrix result(gram.rows() - first, gram.rows() - first);
  for (std::size_t i = 0; i < result.rows(); ++i) {
    for (std::size_t j = 0; j < result.rows(); ++j)
      result(i, j) = exact_quotient(gram(first + i, first + j), divisor);
  }
  return result;
}

/// Multiplies the first `count` basis vectors by m; the form then loses its common factor.
void stretch(Lattice& lattice, Matrix rows, std::size_t count, const Integer& m) {
  for (Integer& entry : rows.entries().first(count * rows.columns())) entry *= m;
  lattice.transform(rows);
}

/// A basis of the first two coordinates whose second vector is a zero of the form modulo `prime`.
std::optional<Matrix> binary_zero(const Matrix& form, const Integer& prime) {
  Matrix rows = Matrix::identity(2);
  if (divides(prime, form(0, 0))) {
    rows.swap_rows(0, 1);
    return rows;
  }
  const auto root = sqrt_mod_prime(-binary_minor(form), prime);
  if (!root) return std::nullopt;
  rows(1, 0) = mod((*root - form(0, 1)) * *inverse_mod(form(0, 0), prime), prime);
  return rows;
}

enum class Step { kShrunk, kMinimal, kComposite, kAnisotropic };

/// At a prime where A and C are both non-degenerate, a zero of either lets the lattice change.
Step use_binary_zero(Lattice& lattice, std::size_t rank, const Matrix& deep, const Integer& prime) {
  const std::size_t n = lattice.rank();
  if (const auto rows = deep.rows() >= 2 ? binary_zero(deep, prime) : std::nullopt) {
    Matrix change = rows->embedded(rank, n);
    change.swap_rows(rank + 1, n - 1);
    stretch(lattice, std::move(change), n - 1, prime);
    return Step::kShrunk;
  }
  if (rank >= 3) return Step::kMinimal;
  const auto rows = binary_zero(lattice.gram, prime);
  if (!rows) return Step::kAnisotropic;
  stretch(lattice, rows->embedded(0, n), 1, prime);
  return Step::kShrunk;
}

std::variant<Step, Integer> shrink(Lattice& lattice, const Integer& m, const Search& search) {
  const std::size_t n = lattice.rank();
  const auto outer = kernel_mod(lattice.gram, m);
  if (const auto* divisor = std::get_if<Integer>(&outer)) return *divisor;
  const auto& [basis, rank] = std::get<Kernel>(outer);
  // At 2, rank 3 does not make sub-forms isotropic: high powers of 2 have to go as well.
  if (rank == n || (rank >= 3 && m != 2)) return Step::kMinimal;
  if (2 * rank < n) {
    stretch(lattice, basis, rank, m);
    return Step::kShrunk;
  }
  Lattice adapted = lattice;
  adapted.transform(basis);
  const Matrix deep = block(adapted.gram, rank, m);
  const auto inner = kernel_mod(deep, m);
  if (const auto* divisor = std::get_if<Integer>(&inner)) return *divisor;
  Step step = Step::kShrunk;
  if (const auto& kernel = std::get<Kernel>(inner); kernel.rank < deep.rows()) {
    stretch(adapted, kernel.basis.embedded(rank, n), rank + kernel.rank, m);
  } else {
    step = is_prime(m, search) ? use_binary_zero(adapted, rank, deep, m) : Step::kComposite;
  }
  if (step == Step::kShrunk) lattice = std::move(adapted);
  return step;
}

}  // namespace

std::optional<Integer> minimise(Lattice& lattice, std::vector<Integer> moduli, Search& search) {
  while (!moduli.empty()) {
    search.poll();
    // The smallest first: it may obstruct before a large one has to be factored.
    std::ranges::sort(moduli, std::greater<>());
    const Integer m = moduli.back();
    auto outcome = m.is_one() ? Step::kMinimal : shrink(lattice, m, search);
    if (const Step* step = std::get_if<Step>(&outcome)) {
      if (*step == Step::kAnisotropic) return m;
      if (*step == Step::kMinimal) moduli.pop_back();
      if (*step != Step::kComposite) continue;
      outcome = proper_divisor(m, search);
    }
    moduli.back() = exact_quotient(m, std::get<Integer>(outcome));
    moduli.push_back(std::get<Integer>(outcome));
  }
  return std::nullopt;
}

}  // namespace quadloop
