#include "text/sums.hpp"

namespace quadloop {

void Spelling::append(std::string& sum, const Rational& coefficient,
                      const std::string& monomial) const {
  if (coefficient.is_zero()) return;
  sum += coefficient.sign() < 0 ? (sum.empty() ? "-" : " - ") : (sum.empty() ? "" : " + ");
  const Rational size = abs(coefficient);
  sum += monomial.empty() ? numeral(size)
         : size.is_one()  ? monomial
                          : numeral(size) + times + monomial;
}

std::string Spelling::continued(std::string sum, const AffineForm& form) const {
  for (const auto& [v, weight] : form.terms) append(sum, weight, name(v));
  append(sum, form.constant, "");
  return sum.empty() ? numeral(0) : sum;
}

std::string Spelling::update(Variable own, const AffineForm& form) const {
  if (!coefficient(form.terms, own).is_one()) return continued("", form);
  return continued(name(own), add_scaled(form, -1, AffineForm::of(own)));
}

}  // namespace quadloop
