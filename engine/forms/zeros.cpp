#include "forms/zeros.hpp"

#include "forms/sparse_isotropy.hpp"

namespace quadloop {

std::optional<Vector> isotropic_vector(const Matrix& form, Search& search) {
  Quadratic polynomial;
  for (Variable i = 0; i < form.rows(); ++i) {
    for (Variable j = i; j < form.rows(); ++j)
      polynomial.products.push_back({i, j, form(i, j) * (i == j ? 1 : 2)});
  }
  collect(polynomial);
  const auto found = solve_form(SparseForm(polynomial, form.rows()), search);
  if (!std::holds_alternative<SparseVector>(found)) return std::nullopt;
  Vector zero(form.rows());
  for (const Term& term : primitive(std::get<SparseVector>(found)))
    zero[term.variable] = term.coefficient.numerator();
  return zero;
}

Vector second_zero(const Matrix& form, const Vector& u, Vector w) {
  const Integer along_u = pairing(form, w, w);
  const Integer along_w = pairing(form, u, w) * 2;
  for (std::size_t i = 0; i < w.size(); ++i) w[i] = along_w * w[i] - along_u * u[i];
  remove_content(w);
  return w;
}

Vector random_zero(const Matrix& form, const Vector& u, long radius, Search& search) {
  Vector w(u.size());
  for (Integer& x : w) x = search.random_within(radius);
  w = second_zero(form, u, std::move(w));
  return height(w).is_zero() ? u : w;
}

}  // namespace quadloop
