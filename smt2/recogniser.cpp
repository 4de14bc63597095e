// Storing a polynomial for each sub-term would be quadratic on a nested sum. Instead each sub-term
// is classified once, and weights flow from the root down through sums and constant multiples, in
// topological order, to the leaves and the true products.
#include "smt2/recogniser.hpp"

#include <algorithm>

namespace quadloop::smt2 {

Z3_decl_kind operator_of(Z3_context context, Z3_ast term, const Aliases* aliases) {
  const Z3_decl_kind kind = operator_of(context, term);
  if (kind != Z3_OP_UNINTERPRETED || aliases == nullptr || !Z3_is_app(context, term)) return kind;
  const auto alias = aliases->find(
      Z3_get_func_decl_id(context, Z3_get_app_decl(context, Z3_to_app(context, term))));
  return alias == aliases->end() ? kind : alias->second;
}

std::optional<Rational> Recogniser::constant(const z3::expr& term) {
  const Node& node = analyse(term);
  return node.shape == Shape::kConstant ? std::optional(node.value) : std::nullopt;
}

Expansion Recogniser::difference(const z3::expr& left, const z3::expr& right) {
  Node root;
  root.shape = Shape::kLinear;
  root.edges = {{&analyse(left), 1}, {&analyse(right), -1}};
  return expand(root);
}

std::vector<Z3_ast> Recogniser::operands(Z3_ast term) {
  std::vector<Z3_ast> found;
  const Z3_decl_kind kind = operator_of(context_, term, aliases_);
  if (kind == Z3_OP_ITE) {
    if (Z3_ast inner = unwrapped({context_, term}); inner != term) found.push_back(inner);
  }
  if (!is_polynomial_operator(kind)) return found;
  Z3_app application = Z3_to_app(context_, term);
  for (unsigned i = 0; i < Z3_get_app_num_args(context_, application); ++i)
    found.push_back(Z3_get_app_arg(context_, application, i));
  return found;
}

Recogniser::Node& Recogniser::analyse(Z3_ast root) {
  if (const auto known = nodes_.find(root); known != nodes_.end()) return known->second;
  held_.push_back(z3::expr(context_, root));
  struct Frame {
    Z3_ast term;
    std::vector<Z3_ast> operands;
    std::vector<Node*> children;
  };
  std::vector<Frame> stack{{root, operands(root), {}}};
  while (!stack.empty()) {
    Frame& frame = stack.back();
    if (frame.children.size() == frame.operands.size()) {
      budget_.grant(8 * (1 + frame.children.size()));
      budget_.spend(0);
      nodes_.emplace(frame.term, build(frame.term, frame.children));
      stack.pop_back();
      continue;
    }
    Z3_ast next = frame.operands[frame.children.size()];
    if (const auto known = nodes_.find(next); known != nodes_.end()) {
      frame.children.push_back(&known->second);
    } else {
      stack.push_back({next, operands(next), {}});
    }
  }
  return nodes_.at(root);
}

Recogniser::Node Recogniser::build(Z3_ast term, const std::vector<Node*>& children) {
  Node node;
  const Z3_decl_kind kind = operator_of(context_, term, aliases_);
  if (kind == Z3_OP_ANUM) {
    node.shape = Shape::kConstant;
    node.degree = 0;
    node.value = Rational::parse(Z3_get_numeral_string(context_, term)).value();
  } else if (kind == Z3_OP_MUL) {
    build_product(node, children);
  } else if (kind == Z3_OP_POWER) {
    build_power(node, *children[0], *children[1]);
  } else if (kind == Z3_OP_DIV) {
    // SMT-LIB leaves division by zero unspecified.
    if (children.size() == 2 && children[1]->shape == Shape::kConstant &&
        !children[1]->value.is_zero()) {
      node.shape = Shape::kLinear;
      node.edges.push_back({children[0], 1 / children[1]->value});
    }
  } else if (!children.empty()) {
    build_sum(node, kind, children);
  }
  if (node.shape == Shape::kLinear) fold_constants(node);
  if (node.degree > most_degree_) node = Node();
  node.term = term;
  return node;
}

void Recogniser::build_sum(Node& node, Z3_decl_kind kind, const std::vector<Node*>& children) {
  node.shape = Shape::kLinear;
  node.edges.reserve(children.size());
  for (Node* child : children) {
    const bool negated = kind == Z3_OP_UMINUS || (kind == Z3_OP_SUB && !node.edges.empty());
    node.edges.push_back({child, negated ? -1 : 1});
  }
}

void Recogniser::build_product(Node& node, const std::vector<Node*>& children) {
  node.value = 1;
  node.degree = 0;
  for (Node* child : children) {
    node.degree += child->degree;
    if (child->shape != Shape::kConstant) {
      node.edges.push_back({child, 1});
      continue;
    }
    budget_.spend(node.value.bits() + child->value.bits());
    node.value *= child->value;
  }
  node.shape = node.edges.empty()       ? Shape::kConstant
               : node.edges.size() == 1 ? Shape::kLinear
                                        : Shape::kProduct;
  if (node.shape == Shape::kLinear) node.edges[0].weight = node.value;
}

void Recogniser::build_power(Node& node, Node& base, const Node& exponent) {
  // Z3 leaves 0^0 unspecified, and its versions disagree on negative powers of an Int.
  if (exponent.shape != Shape::kConstant || !exponent.value.is_integer() ||
      exponent.value.sign() <= 0)
    return;
  if (base.shape == Shape::kConstant) {
    node.shape = Shape::kConstant;
    node.degree = 0;
    node.value = checked_power(base.value, exponent.value.numerator(), budget_);
  } else if (exponent.value <= most_degree_) {
    node.shape = exponent.value.is_one() ? Shape::kLinear : Shape::kPower;
    node.degree = base.degree * static_cast<unsigned>(exponent.value.numerator().small());
    node.value = exponent.value;
    node.edges.push_back({&base, 1});
  }
}

void Recogniser::fold_constants(Node& node) {
  node.degree = 0;
  for (const Edge& edge : node.edges) node.degree = std::max(node.degree, edge.child->degree);
  if (node.degree > 0) return;
  node.shape = Shape::kConstant;
  node.value = 0;
  for (const Edge& edge : std::exchange(node.edges, {})) {
    budget_.spend(std::max(node.value.bits(), edge.weight.bits() + edge.child->value.bits()));
    node.value += edge.weight * edge.child->value;
  }
}

std::vector<Recogniser::Edge> Recogniser::flatten(Node& root) {
  const std::uint64_t visit = ++visits_;
  std::vector<Node*> order;
  std::vector<std::pair<Node*, std::size_t>> stack{{&root, 0}};
  while (!stack.empty()) {
    budget_.spend(0);
    auto& [node, next] = stack.back();
    if (node->shape != Shape::kLinear || next == node->edges.size()) {
      node->weight = 0;
      order.push_back(node);
      stack.pop_back();
    } else if (Node* child = node->edges[next++].child;
               std::exchange(child->visit, visit) != visit) {
      stack.emplace_back(child, 0);
    }
  }
  root.weight = 1;
  std::vector<Edge> summands;
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    const Rational weight = std::exchange((*node)->weight, 0);
    if (weight.is_zero()) continue;
    if ((*node)->shape != Shape::kLinear) {
      summands.push_back({*node, weight});
      continue;
    }
    for (const Edge& edge : (*node)->edges) {
      budget_.spend(weight.bits() + edge.weight.bits());
      edge.child->weight += weight * edge.weight;
    }
  }
  std::ranges::reverse(summands);
  return summands;
}

Variable Recogniser::variable_of(Node& leaf) {
  if (!leaf.leaf) {
    leaf.leaf = static_cast<Variable>(leaves_.size());
    leaves_.emplace_back(context_, leaf.term);
  }
  return *leaf.leaf;
}

// NOLINTBEGIN(misc-no-recursion): a factor has lower degree than its product, and degrees are
// limited
Expansion Recogniser::expand(Node& root) {
  if (root.shape != Shape::kLinear) return expand_summand(root);
  Expansion sum;
  for (const Edge& summand : flatten(root)) {
    Expansion term = expand_summand(*summand.child);
    term.scale(summand.weight, budget_);
    sum.add(std::move(term), budget_);
  }
  return sum;
}

Expansion Recogniser::expand_summand(Node& node) {
  if (node.shape == Shape::kConstant) return Expansion(node.value);
  if (node.shape == Shape::kLeaf) return Expansion::of(variable_of(node));
  Expansion product = expand(*node.edges[0].child);
  if (node.shape == Shape::kPower) {
    product.raise(node.value.numerator(), budget_);
    return product;
  }
  for (std::size_t i = 1; i < node.edges.size(); ++i)
    product.multiply(expand(*node.edges[i].child), budget_);
  product.scale(node.value, budget_);
  return product;
}

const Polynomial& Recogniser::polynomial_of(Node& node) {
  if (node.polynomial) return *node.polynomial;
  if (node.shape == Shape::kConstant) return node.polynomial.emplace(node.value);
  if (node.shape == Shape::kLeaf) return node.polynomial.emplace(Polynomial::of(variable_of(node)));
  if (node.shape == Shape::kLinear) {
    std::vector<PolynomialTerm> sum;
    for (const Edge& summand : flatten(node)) {
      for (const auto& [monomial, coefficient] : polynomial_of(*summand.child).terms()) {
        budget_.spend(coefficient.bits() + summand.weight.bits());
        sum.push_back({monomial, coefficient * summand.weight});
      }
    }
    return node.polynomial.emplace(sum);
  }
  const bool is_power = node.shape == Shape::kPower;
  Polynomial product(is_power ? 1 : node.value);
  for (long i = is_power ? node.value.numerator().small() : 1; i > 0; --i) {
    for (const Edge& edge : node.edges) product = product * polynomial_of(*edge.child);
  }
  return node.polynomial.emplace(product);
}
// NOLINTEND(misc-no-recursion)

}  // namespace quadloop::smt2
