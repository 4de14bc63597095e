// A best-first search. At each node the linear equations are solved. Then the solutions are split
// into finitely many cases, if a rule does that: by the roots of an equation in one variable or of
// an eliminant, by a factor, or by divisors. Otherwise a variable is guessed: 0, 1, -1 and so on.
// A node that guesses never leaves the queue, so an empty queue proves that nothing was missed.
#include "systems/points.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/share.hpp"
#include "polynomials/groebner.hpp"
#include "polynomials/span.hpp"
#include "polynomials/substitution.hpp"
#include "polynomials/univariate.hpp"
#include "systems/solutions_of.hpp"

namespace quadloop {
namespace {

/// A case is a list of equations to add.
using Cases = std::vector<std::vector<Polynomial>>;

constexpr std::size_t kMostEliminated = 6;
constexpr std::uint64_t kStepWork = 10'000;
constexpr long kLargestSplit = 1'000'000;
/// After so many values of a variable, a quadric's own solver is asked.
constexpr std::size_t kPatience = 5;

/// 0, 1, -1, 2, -2 and so on. Over the rationals every third pair is a fraction.
Rational guess(std::size_t index, Domain domain) {
  const auto pair = static_cast<long>(index + 1) / 2;
  const long sign = index % 2 == 1 ? 1 : -1;
  if (domain == Domain::kInteger || pair == 0) return sign * pair;
  if (pair % 3 != 0) return sign * (pair - pair / 3);
  long skipped = pair / 3;
  for (long sum = 3;; ++sum) {
    for (long denominator = 2; denominator < sum; ++denominator) {
      if (std::gcd(sum, denominator) == 1 && --skipped == 0)
        return {sign * (sum - denominator), denominator};
    }
  }
}

Polynomial fixing(Variable v, const Rational& value) {
  return Polynomial(std::array{PolynomialTerm{{v}, 1}, PolynomialTerm{{}, -value}});
}

Cases roots_of(const Polynomial& univariate, Variable v) {
  Cases cases;
  for (const Rational& root : rational_roots(univariate)) cases.push_back({fixing(v, root)});
  return cases;
}

std::optional<Variable> common_variable(const Polynomial& polynomial) {
  Monomial common = first_of(polynomial);
  for (const PolynomialTerm& term : polynomial.terms())
    common = without(common, without(common, term.monomial));
  return common.empty() ? std::nullopt : std::optional(common[0]);
}

/// In f g = c over the integers, f is a divisor of c.
std::optional<Cases> divisor_cases(const Polynomial& equation) {
  const Integer constant = abs(equation.constant().numerator());
  if (constant.is_zero() || constant > kLargestSplit) return std::nullopt;
  const std::vector<Polynomial> factors = equation.without_constant().factors();
  if (factors.size() < 2) return std::nullopt;
  std::set<long> divisors;
  for (long d = 1; d * d <= constant.small(); ++d) {
    if (constant.small() % d == 0) divisors.insert({d, constant.small() / d});
  }
  const Polynomial factor = normalised(*std::ranges::min_element(factors, {}, &Polynomial::degree));
  Cases cases;
  for (const long divisor : divisors)
    cases.insert(cases.end(), {{factor - Polynomial(divisor)}, {factor + Polynomial(divisor)}});
  return cases;
}

}  // namespace

struct PointSearch::Node {
  std::vector<Polynomial> equations;
  std::vector<bool> is_solved;
  std::shared_ptr<const Node> parent = nullptr;
  /// Each gives a variable's earlier value in terms of the later ones.
  std::vector<std::pair<Variable, Polynomial>> changes = {};
  /// Those that cover all solutions, or else the variable to guess. A leaf has neither.
  std::optional<Cases> cases = std::nullopt;
  std::optional<Variable> guessed = std::nullopt;
};

PointSearch::PointSearch(std::vector<Polynomial> equations, std::size_t variables, Domain domain,
                         Search& search)
    : variables_(variables), domain_(domain), search_(search) {
  open({std::move(equations), std::vector<bool>(variables)}, 0);
}

// Over the integers Euclid's algorithm makes a coefficient 1, by changes that keep the lattice.
bool PointSearch::solve_linear(Node& node, Polynomial equation) const {
  const bool is_integer = domain_ == Domain::kInteger;
  const auto replace = [&](Variable v, const Polynomial& image, bool is_last) {
    for (Polynomial& other : node.equations) other = substitute(other, v, image);
    node.changes.emplace_back(v, image);
    node.is_solved[v] = is_last;
  };
  // Most equations only say that one unknown is 0.
  if (equation.size() == 1) {
    replace(first_of(equation)[0], Polynomial(), true);
    return true;
  }
  if (is_integer && !content(equation.without_constant()).is_one()) return false;
  for (;;) {
    const AffineForm form = equation.quadratic().affine;
    const Term pivot =
        *std::ranges::min_element(form.terms.rbegin(), form.terms.rend(), {},
                                  [](const Term& term) { return abs(term.coefficient); });
    const bool is_last = !is_integer || abs(pivot.coefficient).is_one();
    AffineForm value = scaled(form, -1 / pivot.coefficient);
    const auto round = [&](Rational& x) {
      if (!is_last) x = nearest_quotient(x.numerator(), x.denominator());
    };
    for (Term& term : value.terms) round(term.coefficient);
    round(value.constant);
    collect(value.terms);
    const Polynomial image(add_scaled(value, is_last ? 1 : 2, AffineForm::of(pivot.variable)));
    replace(pivot.variable, image, is_last);
    if (is_last) return true;
    equation = substitute(equation, pivot.variable, image);
  }
}

/// Returns false on a contradiction.
bool PointSearch::simplify(Node& node) const {
  for (;;) {
    const auto is_linear = [](const Polynomial& p) { return !p.is_zero() && p.degree() <= 1; };
    if (std::ranges::none_of(node.equations, is_linear))
      node.equations = Span(node.equations).members();
    const auto linear = std::ranges::find_if(node.equations, is_linear);
    if (linear == node.equations.end()) return true;
    if (linear->degree() == 0 || !solve_linear(node, normalised(*linear))) return false;
  }
}

/// Returns whether finitely many cases cover the solutions.
bool PointSearch::choose_cases(Node& node) {
  std::set<Variable> occurring;
  for (const Polynomial& equation : node.equations) {
    const std::vector<Variable> variables = equation.variables();
    occurring.insert(variables.begin(), variables.end());
    if (variables.size() == 1) return (node.cases = roots_of(equation, variables[0])).has_value();
  }
  const std::vector<Variable> variables(occurring.begin(), occurring.end());
  if (!variables.empty() && variables.size() <= std::min(node.equations.size(), kMostEliminated)) {
    try_within(search_, 2 * kStepWork, [&](Search& own) {
      const Groebner ideal(node.equations, own, kStepWork);
      if (ideal.is_complete() && ideal.is_finite(variables))
        node.cases = roots_of(ideal.eliminant(Polynomial::of(variables[0])), variables[0]);
    });
  }
  for (std::size_t i = 0; i < node.equations.size() && !node.cases; ++i) {
    if (const auto v = common_variable(node.equations[i])) {
      const Polynomial x = Polynomial::of(*v);
      node.cases = {{x}, {divide(node.equations[i], x).quotients[0]}};
      node.equations.erase(node.equations.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  if (!node.cases && domain_ == Domain::kInteger && node.equations.size() == 1 &&
      (!node.parent || node.parent->cases))
    node.cases = divisor_cases(node.equations[0]);
  return node.cases.has_value();
}

void PointSearch::open(Node node, std::size_t cost) {
  if (!simplify(node)) return;
  if (choose_cases(node)) {
    if (node.cases->empty()) return;
  } else {
    // Guessing the variable in the most products leaves the equations nearest to linear.
    std::vector<std::size_t> weight(variables_);
    for (const Polynomial& equation : node.equations) {
      for (const PolynomialTerm& term : equation.terms()) {
        for (const Variable v : term.monomial) weight[v] += term.monomial.size() - 1;
      }
    }
    for (Variable v = 0; v < variables_; ++v) {
      if (!node.is_solved[v] && (!node.guessed || weight[v] > weight[*node.guessed]))
        node.guessed = v;
    }
  }
  open_.push({cost, ++age_, 0, std::make_shared<Node>(std::move(node))});
}

/// Its point becomes one more child, and where it knows all points they replace the guessing.
void PointSearch::consult_quadric_solver(Node& node) {
  const auto quadric = std::ranges::find_if(node.equations, [&](const Polynomial& equation) {
    return equation.degree() == 2 && std::ranges::count(equation.variables(), node.guessed) > 0;
  });
  if (quadric == node.equations.end()) return;
  const std::vector<Variable> variables = quadric->variables();
  constexpr std::size_t kMostPoints = 64;
  const SolutionSet set = solutions_within(kStepWork, *quadric, domain_, kMostPoints, search_);
  node.cases.emplace();
  for (const Point& point : set.points) {
    std::vector<Polynomial>& values = node.cases->emplace_back();
    for (Variable i = 0; i < variables.size(); ++i)
      values.push_back(fixing(variables[i], point[i]));
  }
  if (set.size == SolutionSet::kEmpty || (set.size == SolutionSet::kFinite && set.complete))
    node.guessed.reset();
}

Point PointSearch::point_at(const Node& leaf) const {
  Point point(variables_);
  for (const Node* node = &leaf; node != nullptr; node = node->parent.get()) {
    for (auto change = node->changes.rbegin(); change != node->changes.rend(); ++change)
      point[change->first] = evaluate(change->second.terms(), point);
  }
  return point;
}

std::optional<Point> PointSearch::next(std::size_t guesses) {
  while (!open_.empty() && guesses_ < guesses) {
    const auto [cost, age, index, node] = open_.top();
    open_.pop();
    search_.spend(2);
    if (!node->cases && !node->guessed) {
      if (Point point = point_at(*node); found_.insert(point).second) return point;
      continue;
    }
    if (node->guessed && index == kPatience) {
      Node other = *node;
      consult_quadric_solver(other);
      const bool covers_all = !std::exchange(other.guessed, std::nullopt);
      if (other.cases && !other.cases->empty())
        open_.push({cost, ++age_, 0, std::make_shared<Node>(std::move(other))});
      if (covers_all) continue;
    }
    if (!node->cases || index + 1 < node->cases->size())
      open_.push({cost + 1, age, index + 1, node});
    Node child{node->cases ? (*node->cases)[index]
                           : std::vector{fixing(*node->guessed, guess(index, domain_))},
               node->is_solved, node};
    child.equations.insert(child.equations.end(), node->equations.begin(), node->equations.end());
    if (!node->equations.empty()) ++guesses_;
    open(std::move(child), cost);
  }
  return std::nullopt;
}

}  // namespace quadloop
