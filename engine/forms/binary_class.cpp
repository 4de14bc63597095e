// Gauss: a definite class has one reduced form, and an indefinite class one cycle of them (Cohen,
// A Course in Computational Algebraic Number Theory, sections 5.4 and 5.6).
#include "forms/binary_class.hpp"

#include "forms/pell.hpp"
#include "quadloop/limits.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kStoredForms = 1 << 18;
/// Storing a form costs as much as walking past it many times.
constexpr std::size_t kQueriesBeforeStoring = 12;

/// The product of the steps (0 -1; 1 s), from that of the factors (s 1; -1 0).
Matrix2 mirrored(Matrix2 m) {
  return {std::move(m.d), std::move(m.c), std::move(m.b), std::move(m.a)};
}

}  // namespace

BinaryClass::BinaryClass(const BinaryForm& form, const Search& search)
    : search_(search),
      form_(form),
      discriminant_(form.discriminant()),
      root_(floor_sqrt(abs(discriminant_))),
      reduced_(form),
      to_reduced_(reduce(reduced_)),
      frontier_(reduced_) {}

/// Replaces (x, y) by (-y, x + s y), and returns s.
Integer BinaryClass::step(BinaryForm& form) const {
  const Integer size = abs(form.c);
  const Integer& top = discriminant_.sign() > 0 && size < root_ ? root_ : size;
  Integer s = floor_quotient(top + form.b, size * 2) * form.c.sign();
  const Integer shift = form.c * s;
  form.a += (shift - form.b) * s;
  form.b = shift * 2 - form.b;
  std::swap(form.a, form.c);
  return s;
}

bool BinaryClass::is_reduced(const BinaryForm& form) const {
  if (discriminant_.sign() < 0)
    return -form.a < form.b && form.b <= form.a &&
           (form.a < form.c || (form.a == form.c && form.b.sign() >= 0));
  const Integer twice = abs(form.a) * 2;
  return form.b <= root_ && root_ < twice + form.b && twice - form.b <= root_;
}

Matrix2 BinaryClass::reduce(BinaryForm& form) const {
  Continuant steps;
  for (std::size_t count = 1; !is_reduced(form); ++count) {
    if (count % 64 == 0) search_.poll();
    steps.append(step(form), true);
  }
  return mirrored(steps.product());
}

std::optional<std::size_t> BinaryClass::position_in_cycle(const BinaryForm& target) {
  if (target == reduced_) return 0;
  if (discriminant_.sign() < 0) return std::nullopt;
  if (const auto stored = positions_.find({target.a, target.b}); stored != positions_.end())
    return stored->second;
  const bool storing = ++queries_ > kQueriesBeforeStoring;
  BinaryForm form = frontier_;
  for (std::size_t position = positions_.size(); position == 0 || form != reduced_; ++position) {
    if (position % 1024 == 0) search_.spend(40);
    if (form == target) return position;
    if (storing && position < kStoredForms) positions_.emplace(std::pair(form.a, form.b), position);
    step(form);
    if (position + 1 == positions_.size()) frontier_ = form;
  }
  return std::nullopt;
}

std::optional<Pair> BinaryClass::represent(const BinaryForm& other) {
  BinaryForm target = other;
  const Matrix2 to_target = reduce(target);
  const auto position = position_in_cycle(target);
  if (!position) return std::nullopt;
  Continuant steps;
  BinaryForm form = reduced_;
  for (std::size_t count = 0; count < *position; ++count) {
    if (count % 256 == 0) search_.spend(10);
    if (steps.bits() > limits::kNumberBits)
      throw NumberTooLong("a solution passes the limit on the size of numbers");
    steps.append(step(form), true);
  }
  return to_reduced_ * (mirrored(steps.product()) * Pair{to_target.d, -to_target.c});
}

const Matrix2& BinaryClass::automorphism() {
  if (automorphism_) return *automorphism_;
  const std::optional<Unit> unit =
      discriminant_.sign() > 0 ? fundamental_unit(discriminant_, limits::kNumberBits, search_)
      : discriminant_ >= -4    ? Unit{discriminant_ + 4, 1}
                               : Unit{2, 0};
  if (!unit) throw NumberTooLong("the fundamental unit passes the limit on the size of numbers");
  const Integer& t = unit->trace.numerator();
  const Integer& u = unit->root.numerator();
  return automorphism_.emplace(Matrix2{exact_quotient(t - form_.b * u, 2), -form_.c * u,
                                       form_.a * u, exact_quotient(t + form_.b * u, 2)});
}

}  // namespace quadloop
