// Reads Z3's arithmetic terms as polynomials. Whatever is not polynomial arithmetic, such as a
// constant, (f x) or (ite c a b), is a leaf and stands as a variable.
#pragma once

#include <z3++.h>

#include <optional>
#include <unordered_map>
#include <vector>

#include "polynomials/multivariate.hpp"
#include "smt2/terms.hpp"
#include "text/expansion.hpp"

namespace quadloop::smt2 {

/// Functions that stand for operators, by the function's id.
using Aliases = std::unordered_map<unsigned, Z3_decl_kind>;
Z3_decl_kind operator_of(Z3_context context, Z3_ast term, const Aliases* aliases);

class Recogniser {
 public:
  /// Every new sub-term adds to the budget, so the work stays linear in the size of the term DAG.
  /// When it runs out, LimitExceeded is thrown.
  /// A term of a higher degree than `most_degree` is a leaf.
  Recogniser(z3::context& context, Budget& budget, std::size_t most_degree = limits::kDegree,
             const Aliases* aliases = nullptr)
      : context_(context),
        budget_(budget),
        most_degree_(most_degree),
        aliases_(aliases),
        held_(context) {}

  std::optional<Rational> constant(const z3::expr& term);
  bool is_leaf(const z3::expr& term) { return analyse(term).shape == Shape::kLeaf; }
  /// left - right, over `leaves()`. At a low degree it takes any number of variables.
  Expansion difference(const z3::expr& left, const z3::expr& right);
  /// The term over `leaves()`.
  Polynomial polynomial(const z3::expr& term) { return polynomial_of(analyse(term)); }

  const std::vector<z3::expr>& leaves() const { return leaves_; }

 private:
  enum class Shape : std::uint8_t { kConstant, kLeaf, kLinear, kProduct, kPower };
  struct Node;
  struct Edge {
    Node* child;
    Rational weight;
  };
  struct Node {
    Shape shape = Shape::kLeaf;
    unsigned degree = 1;
    Z3_ast term = nullptr;
    Rational value;  // of a constant; the constant factor of a product; the exponent of a power
    std::vector<Edge> edges;
    std::optional<Variable> leaf;
    std::optional<Polynomial> polynomial;
    std::uint64_t visit = 0;
    Rational weight;  // while the latest visit lasts
  };

  Node& analyse(Z3_ast root);
  std::vector<Z3_ast> operands(Z3_ast term);
  Node build(Z3_ast term, const std::vector<Node*>& children);
  void build_sum(Node& node, Z3_decl_kind kind, const std::vector<Node*>& children);
  void build_product(Node& node, const std::vector<Node*>& children);
  void build_power(Node& node, Node& base, const Node& exponent);
  void fold_constants(Node& node);

  std::vector<Edge> flatten(Node& root);
  Expansion expand(Node& root);
  Expansion expand_summand(Node& node);
  const Polynomial& polynomial_of(Node& node);
  Variable variable_of(Node& leaf);

  z3::context& context_;
  Budget& budget_;
  std::size_t most_degree_;
  const Aliases* aliases_;
  z3::expr_vector held_;  // keeps alive the terms that `nodes_` refers to
  std::unordered_map<Z3_ast, Node> nodes_;
  std::vector<z3::expr> leaves_;
  std::uint64_t visits_ = 0;
};

}  // namespace quadloop::smt2
