// A Z3 of our own for the abstraction. It is never asked anything nonlinear, which is what lets its
// resource limit stop it, and its count of resources is charged as work.
#pragma once

#include <z3++.h>

#include <optional>
#include <vector>

#include "plugin/reasoner/effort.hpp"

namespace quadloop::plugin {

class LinearSolver {
 public:
  LinearSolver(z3::context& context, Effort& effort);

  void add(const z3::expr& formula);
  /// Holds in every check, and may be named by `core`.
  void assume(const z3::expr& formula);
  /// Quantifiers will be added, whose instances Z3 counts as much cheaper than they are.
  void expect_quantifiers() { has_quantifiers_ = true; }

  /// With quantifiers, sat only means that there is a model of the instances that Z3 tried.
  z3::check_result check();
  const z3::model& model() const { return *model_; }
  /// After unsat: the positions of the assumptions that it rests on.
  std::vector<std::size_t> core() const;

  /// What is added while this lives goes with it.
  class Scope {
   public:
    explicit Scope(LinearSolver& owner);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    LinearSolver& owner_;
  };

 private:
  void start();
  z3::check_result check_once();
  Work resources_used() const;

  z3::context& context_;
  Effort& effort_;
  std::optional<z3::solver> solver_;
  std::vector<z3::expr> formulas_;
  z3::expr_vector guards_;
  std::optional<z3::model> model_;
  std::vector<std::size_t> scopes_;  // the number of formulas before each
  unsigned restarts_ = 0;
  bool has_quantifiers_ = false, is_spoilt_ = false;
  Work limit_ = 0, used_ = 0, paid_ = 0;
};

}  // namespace quadloop::plugin
