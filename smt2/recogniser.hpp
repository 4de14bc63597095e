// Reads Z3's arithmetic terms as polynomials. Whatever is not polynomial arithmetic, such as a
// constant, (f x) or (ite c a b), is a leaf and stands as a variable.
#pragma once

#include <z3++.h>

#include <optional>
#include <unordered_map>
#include <vector>

#include "smt2/terms.hpp"
#include "text/expansion.hpp"

namespace quadloop::smt2 {

class Recogniser {
 public:
  /// Every new sub-term adds to the budget, so the work stays linear in the size of the term DAG.
  /// When it runs out, LimitExceeded is thrown.
  Recogniser(z3::context& context, Budget& budget)
      : context_(context), budget_(budget), held_(context) {}

  /// From now on, applications of the axiom's function are read as its definition.
  void define(const Definition& definition);
  /// The instances of definitions that reading the term relies on.
  std::vector<z3::expr> unfoldings(const z3::expr& term);

  /// A bound on the degree, without multiplying out.
  unsigned degree_bound(const z3::expr& term);
  std::optional<Rational> constant(const z3::expr& term);
  /// left - right, over `leaves()`.
  Expansion difference(const z3::expr& left, const z3::expr& right);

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
    std::uint64_t visit = 0;
    Rational weight;  // while the latest visit lasts
  };

  Node& analyse(Z3_ast root);
  std::vector<Z3_ast> operands(Z3_ast term);
  std::optional<z3::expr> unfolded(Z3_ast term) const;
  Node build(Z3_ast term, const std::vector<Node*>& children);
  void build_sum(Node& node, Z3_decl_kind kind, const std::vector<Node*>& children);
  void build_product(Node& node, const std::vector<Node*>& children);
  void build_power(Node& node, Node& base, const Node& exponent);
  void fold_constants(Node& node);

  std::vector<Edge> flatten(Node& root);
  Expansion expand(Node& root);
  Expansion expand_summand(Node& node);

  z3::context& context_;
  Budget& budget_;
  z3::expr_vector held_;  // keeps alive the terms that `nodes_` refers to
  std::unordered_map<Z3_ast, Node> nodes_;
  std::vector<z3::expr> leaves_;
  std::vector<Definition> definitions_;
  std::uint64_t visits_ = 0;
};

}  // namespace quadloop::smt2
