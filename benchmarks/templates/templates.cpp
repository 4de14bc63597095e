// Both templates have an unknown start, matrix and translation, and ask for three distinct states.
//
// The coefficient template asks that the equations hold at the start, and that after a step each is
// a combination of them, with cofactors of the degree that is lacking.
//
// The recurrence template is our implementation of Humenberger, Bjørner and Kovács, "Algebra-based
// Loop Synthesis" (2020). It assumes closed forms, sums of c n^k w^n over the eigenvalues w, ties
// them to the matrix, and asks that the equations vanish on them. Parameters and the translation
// act as constant variables, so the eigenvalue 1 is always there.
#include "benchmarks/templates/templates.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "benchmarks/templates/symbolic.hpp"

namespace quadloop::bench {
namespace {

/// The characteristic polynomial of a full matrix takes 2^size terms.
constexpr std::size_t kLargestFullRecurrence = 10;

constexpr std::size_t kMostFactors = 4'000'000;

struct Shape {
  const char* name;
  bool unit_diagonal, upper, lower;
};
// The method should not depend on the order of the variables, so both triangles are tried.
constexpr std::array<Shape, 5> kShapes{{{"unit-upper", true, true, false},
                                        {"unit-lower", true, false, true},
                                        {"upper", false, true, false},
                                        {"lower", false, false, true},
                                        {"full", false, true, true}}};

/// `column` is a variable, or the number of variables for the constant.
std::string unknown_name(char matrix, Variable row, std::size_t column) {
  return matrix + std::to_string(row) + "_" + std::to_string(column);
}

std::size_t degree_of(const std::vector<PolynomialTerm>& polynomial) {
  std::size_t degree = 0;
  for (const PolynomialTerm& term : polynomial) degree = std::max(degree, term.monomial.size());
  return degree;
}

std::vector<Monomial> monomials_up_to(std::size_t degree, Variable variables) {
  std::vector<Monomial> all{{}};
  for (std::size_t i = 0; i < all.size() && all[i].size() < degree; ++i) {
    if (all.size() * degree > kMostFactors) throw QueryTooLarge();
    for (Variable v = all[i].empty() ? 0 : all[i].back(); v < variables; ++v)
      all.emplace_back(all[i]).push_back(v);
  }
  return all;
}

class Encoder {
 public:
  Encoder(const Problem& problem, const Shape& shape, Domain sort)
      : problem_(problem),
        size_(static_cast<Variable>(problem.variables.size())),
        locals_(problem.locals()),
        query_(sort == Domain::kInteger ? "Int" : "Real"),
        matrix_(size_) {
    for (const Constraint& constraint : problem.constraints())
      equations_.push_back(primitive(constraint).polynomial);
    for (Variable v = 0; v < size_; ++v)
      start_.push_back(problem.is_parameter(v) ? symbol(v) : affine_in_parameters("s", v, true));
    for (const auto& [v, value] : problem.given_start()) {
      std::vector<PolynomialTerm> difference = terms_of({{}, scaled(value, -1)});
      difference.push_back({{v}, 1});
      query_.require_zero(query_.evaluate(primitive(Constraint{difference}).polynomial, start_));
    }
    for (const Variable row : locals_) {
      for (Variable column = 0; column <= size_; ++column) {
        const bool free = column == size_ || problem.is_parameter(column) ||
                          (column == row  ? !shape.unit_diagonal
                           : column > row ? shape.upper
                                          : shape.lower);
        matrix_[row].push_back(constant(free ? loop_unknown(unknown_name('m', row, column))
                                        : column == row ? "1"
                                                        : "0"));
      }
    }
    states_ = {start_};
    for (std::size_t later = 1; later <= 2; ++later) {
      states_.push_back(step(states_.back()));
      for (std::size_t earlier = 0; earlier < later; ++earlier)
        query_.require_different(locals_of(states_[earlier]), locals_of(states_[later]));
    }
  }

  void add_coefficient_conditions() {
    std::vector<Symbolic> variables;
    for (Variable v = 0; v < size_; ++v) variables.push_back(symbol(v));
    const std::vector<Symbolic> next = step(variables);
    std::size_t multipliers = 0;
    const auto multiplier = [&] {
      return constant(query_.unknown("k" + std::to_string(multipliers++)));
    };
    for (const auto& equation : equations_) {
      query_.require_zero(query_.evaluate(equation, start_));
      Symbolic rest = query_.evaluate(equation, next);
      for (const auto& other : equations_) {
        if (degree_of(other) > degree_of(equation)) continue;
        Symbolic factor;
        for (const Monomial& monomial :
             monomials_up_to(degree_of(equation) - degree_of(other), size_))
          factor = std::move(factor) + multiplier() * Symbolic{{monomial, {"1"}}};
        rest = std::move(rest) - factor * query_.evaluate(other, variables);
      }
      query_.require_zero(rest);
    }
  }

  /// The first multiplicity is that of the eigenvalue 1.
  void add_recurrence_conditions(const std::vector<std::size_t>& multiplicities) {
    roots_ = {"1"};
    std::string distinct = "(distinct 0 1";
    while (roots_.size() < multiplicities.size())
      distinct += " " + roots_.emplace_back(query_.unknown("w" + std::to_string(roots_.size())));
    if (roots_.size() > 1) query_.require(distinct + ")");
    tie_characteristic_polynomial(multiplicities);

    const std::vector<Symbolic> now = closed_forms(multiplicities);
    const std::vector<Symbolic> stepped = step(now);
    for (const Variable v : locals_) query_.require_zero(shifted(now[v]) - stepped[v]);
    while (states_.size() <= locals_.size()) states_.push_back(step(states_.back()));
    for (std::size_t n = 0; n <= locals_.size(); ++n) {
      for (const Variable v : locals_)
        query_.require_zero(at_step(now[v], n, true) - states_[n][v]);
    }
    // Products of roots may coincide, so a sum of so many exponentials is tested at as many steps.
    for (const auto& equation : equations_) {
      const Symbolic value = query_.named(query_.evaluate(equation, now));
      const std::size_t exponentials =
          monomials_up_to(degree_of(equation), static_cast<Variable>(roots_.size() - 1)).size();
      if (exponentials * exponentials * degree_of(equation) * value.size() > kMostFactors)
        throw QueryTooLarge();
      for (std::size_t n = 0; n < exponentials; ++n) query_.require_zero(at_step(value, n, false));
    }
  }

  TemplateQuery finish(std::string label, std::size_t later_shapes) && {
    return {std::move(label), query_.text(), std::move(unknowns_), later_shapes};
  }

 private:
  // After the problem's variables come the symbols n, and w^n for each root but 1.
  Variable step_symbol() const { return size_; }
  Symbolic power_symbol(std::size_t root) const {
    return root == 0 ? constant("1") : symbol(size_ + static_cast<Variable>(root));
  }

  std::string loop_unknown(const std::string& name) {
    return unknowns_.emplace_back(query_.unknown(name));
  }

  Symbolic affine_in_parameters(const std::string& prefix, Variable v, bool of_loop) {
    const auto unknown = [&](std::size_t column) {
      const std::string name = prefix + std::to_string(v) + "_" + std::to_string(column);
      return constant(of_loop ? loop_unknown(name) : query_.unknown(name));
    };
    Symbolic value = unknown(size_);
    for (const Variable parameter : problem_.parameters)
      value = std::move(value) + unknown(parameter) * symbol(parameter);
    return value;
  }

  std::vector<Symbolic> locals_of(const std::vector<Symbolic>& state) const {
    std::vector<Symbolic> values;
    values.reserve(locals_.size());
    for (const Variable v : locals_) values.push_back(state[v]);
    return values;
  }

  std::vector<Symbolic> step(const std::vector<Symbolic>& state) {
    std::vector<Symbolic> next = state;
    for (const Variable row : locals_) {
      Symbolic sum = matrix_[row][size_];
      for (Variable column = 0; column < size_; ++column)
        sum = std::move(sum) + matrix_[row][column] * state[column];
      next[row] = query_.named(sum);
    }
    return next;
  }

  /// By expanding along rows, with the minors of each set of columns shared.
  void tie_characteristic_polynomial(const std::vector<std::size_t>& multiplicities) {
    if (multiplicities.size() == 1 &&
        std::ranges::all_of(locals_, [&](Variable v) { return matrix_[v][v] == constant("1"); }))
      return;
    const Symbolic z = symbol(0);
    std::map<std::uint64_t, Symbolic> minors{{0, constant("1")}};
    const bool lower = !matrix_[locals_.back()][locals_.front()].empty();
    const bool triangular = !lower || matrix_[locals_.front()][locals_.back()].empty();
    for (std::size_t i = 0; i < locals_.size(); ++i) {
      std::map<std::uint64_t, Symbolic> wider;
      for (const auto& [columns, minor] : minors) {
        for (std::size_t j = 0; j < locals_.size(); ++j) {
          if (triangular ? j != i : (columns >> j & 1) != 0) continue;
          const Symbolic term =
              minor * ((i == j ? z : Symbolic()) - matrix_[locals_[i]][locals_[j]]);
          Symbolic& sum = wider[triangular ? 0 : columns | 1ULL << j];
          sum = triangular || std::popcount(columns >> j) % 2 == 0 ? std::move(sum) + term
                                                                   : std::move(sum) - term;
        }
      }
      for (auto& entry : wider) entry.second = query_.named(entry.second);
      minors = std::move(wider);
    }
    Symbolic factored = constant("1");
    for (std::size_t root = 0; root < roots_.size(); ++root) {
      for (std::size_t k = root == 0 ? 1 : 0; k < multiplicities[root]; ++k)
        factored = query_.named(factored * (z - constant(roots_[root])));
    }
    query_.require_zero(minors.begin()->second - factored);
  }

  std::vector<Symbolic> closed_forms(const std::vector<std::size_t>& multiplicities) {
    std::vector<Symbolic> forms = start_;
    for (const Variable v : locals_) {
      forms[v] = {};
      for (std::size_t root = 0; root < roots_.size(); ++root) {
        Symbolic basis = power_symbol(root);
        for (std::size_t k = 0; k < multiplicities[root];
             ++k, basis = basis * symbol(step_symbol())) {
          forms[v] =
              std::move(forms[v]) +
              basis * affine_in_parameters(
                          "c" + std::to_string(root) + "_" + std::to_string(k) + "_", v, false);
        }
      }
    }
    return forms;
  }

  template <class Image>
  static Symbolic with_symbols(const Symbolic& value, Image image) {
    Symbolic result;
    for (const auto& [monomial, terms] : value) {
      Symbolic product = constant(sum_of(terms));
      for (const Variable index : monomial) product = product * image(index);
      result = std::move(result) + product;
    }
    return result;
  }

  /// At n + 1.
  Symbolic shifted(const Symbolic& form) {
    return with_symbols(form, [&](Variable index) {
      return index < size_            ? symbol(index)
             : index == step_symbol() ? symbol(index) + constant("1")
                                      : constant(roots_[index - size_]) * symbol(index);
    });
  }

  /// With the exponentials, and if `whole` the powers of n too, at a given step.
  Symbolic at_step(const Symbolic& form, std::size_t n, bool whole) {
    return with_symbols(form, [&](Variable index) {
      if (index <= step_symbol())
        return index < size_ || !whole ? symbol(index) : constant(std::to_string(n));
      std::string power = "1";
      for (std::size_t i = 0; i < n; ++i) power = product_of(power, roots_[index - size_]);
      return constant(power);
    });
  }

  const Problem& problem_;
  Variable size_;
  std::vector<Variable> locals_;
  std::vector<std::vector<PolynomialTerm>> equations_;
  Query query_;
  std::vector<std::string> unknowns_;
  std::vector<Symbolic> start_;
  std::vector<std::vector<Symbolic>> matrix_;
  std::vector<std::vector<Symbolic>> states_;
  std::vector<std::string> roots_;
};

/// Visits the partitions of `rest` into parts of at most `largest`, after those already chosen.
// NOLINTNEXTLINE(misc-no-recursion): one level for each part
bool for_each_partition(std::vector<std::size_t>& parts, std::size_t rest, std::size_t largest,
                        const std::function<bool()>& visit) {
  if (rest == 0) return visit();
  for (std::size_t part = std::min(rest, largest); part > 0; --part) {
    parts.push_back(part);
    // The first part belongs to the eigenvalue 1, and does not bound the others.
    const bool go_on =
        for_each_partition(parts, rest - part, parts.size() == 1 ? rest : part, visit);
    parts.pop_back();
    if (!go_on) return false;
  }
  return true;
}

}  // namespace

bool for_each_query(const Problem& problem, Template method, Domain sort,
                    const std::function<bool(const TemplateQuery&)>& visit) {
  const std::size_t size = problem.locals().size() + 1;
  bool is_whole = true;
  for (std::size_t i = 0; i < kShapes.size() && size > 1; ++i) {
    const Shape& shape = kShapes[i];
    std::vector<std::size_t> parts;
    const auto offer = [&] {
      Encoder encoder(problem, shape, sort);
      std::string label = shape.name;
      for (const std::size_t part : parts) label += "-" + std::to_string(part);
      try {
        method == Template::kCoefficient ? encoder.add_coefficient_conditions()
                                         : encoder.add_recurrence_conditions(parts);
      } catch (const QueryTooLarge&) {
        is_whole = false;
        return true;
      }
      return visit(std::move(encoder).finish(label, kShapes.size() - 1 - i));
    };
    if (method == Template::kRecurrence && shape.unit_diagonal) parts = {size};
    if (method == Template::kRecurrence && shape.upper && shape.lower &&
        size > kLargestFullRecurrence)
      return false;
    if (!(method == Template::kCoefficient || shape.unit_diagonal
              ? offer()
              : for_each_partition(parts, size, size, offer)))
      return false;
  }
  return is_whole;
}

Loop loop_of(const Problem& problem, const std::map<std::string, Rational>& values) {
  const std::size_t size = problem.variables.size();
  const auto row_of = [&](char matrix, Variable row) {
    AffineForm form{{}, values.at(unknown_name(matrix, row, size))};
    for (Variable column = 0; column < size; ++column) {
      const auto value = values.find(unknown_name(matrix, row, column));
      form.terms.push_back({column, value != values.end()            ? value->second
                                    : matrix == 'm' && column == row ? 1
                                                                     : 0});
    }
    collect(form.terms);
    return form;
  };
  Loop loop{identity_map(size), {}};
  for (const Variable v : problem.locals()) {
    loop.initial[v] = row_of('s', v);
    loop.update.push_back({v, row_of('m', v)});
  }
  return loop;
}

}  // namespace quadloop::bench
