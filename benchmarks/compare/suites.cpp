#include <algorithm>
#include <array>

#include "benchmarks/compare/table.hpp"
#include "benchmarks/compare/user_suite.hpp"
#include "benchmarks/support/generator.hpp"
#include "tables.hpp"

namespace quadloop::bench {
namespace {

using Tasks = std::vector<Task>;
constexpr std::size_t kPerSize = 2;

/// With a small integer solution. Unless that is singular there is a loop, and then it is drawn
/// again.
std::string planted(Generator& generator, std::size_t variables, std::size_t rank,
                    std::size_t bits) {
  for (;;) {
    const Matrix gram = rank == variables ? generator.symmetric(variables, bits)
                                          : restrict_form(generator.symmetric(rank, bits),
                                                          generator.matrix(variables, rank, 2));
    Quadratic equation = polynomial_of(gram, variables);
    equation.affine = generator.dense(variables, bits).affine;
    Point point;
    while (point.size() < variables) point.emplace_back(generator.between(-4, 4));
    equation.affine.constant -= evaluate(equation, point);
    if (!equation.products.empty() && !evaluate(gradient(equation, variables)[0], point).is_zero())
      return infix_of(problem_of(equation, variables));
  }
}

template <class Draw>
Tasks family(const std::string& suite, std::initializer_list<std::size_t> sizes, Draw draw) {
  Tasks tasks;
  for (const std::size_t size : sizes) {
    for (std::size_t i = 1; i <= kPerSize; ++i)
      tasks.push_back({suite,
                       std::to_string(size) + "-" + std::to_string(i),
                       Task::Kind::kLoop,
                       draw(size),
                       {},
                       true,
                       size});
  }
  return tasks;
}

Tasks by_variables(Generator& generator) {
  return family("variables", {2, 3, 4, 6, 8, 12},
                [&](std::size_t n) { return planted(generator, n, n, 4); });
}
Tasks by_bits(Generator& generator) {
  return family("bits", {2, 4, 8, 16, 32, 64},
                [&](std::size_t bits) { return planted(generator, 3, 3, bits); });
}
Tasks by_rank(Generator& generator) {
  return family("rank", {1, 2, 3, 4, 5},
                [&](std::size_t rank) { return planted(generator, 5, rank, 4); });
}

/// Textbook obstructions, as they stand and after a change of variables.
Tasks without_loop(Generator& generator) {
  const std::array<const char*, 6> equations{"x^2 + y^2 = 3",         "x^2 + y^2 = -1",
                                             "(x-1)^2 + (y-1)^2 = 0", "x^2 - 2*y^2 = 0",
                                             "x^2 + y^2 + z^2 = 7",   "x^2 + y^2 = 3*z^2"};
  Tasks tasks;
  for (const char* equation : equations) {
    Task task{"no-loop", equation, Task::Kind::kLoop, equation, {}, false};
    tasks.push_back(task);
    Problem problem = task.problem();
    std::vector<AffineForm> images = identity_map(problem.variables.size());
    images[0] = add_scaled(images[0], generator.between(1, 3), images[1]);
    images[1].constant = generator.between(1, 5);
    problem.equations[0] = substitute(problem.equations[0], images);
    task.name = task.text = infix_of(problem);
    tasks.push_back(task);
  }
  return tasks;
}

Tasks goals(Generator& /*generator*/) {
  Tasks tasks;
  const auto rows = rows_of(kGoalsTable);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const std::vector<std::string>& row = rows[i].cells;
    std::string script;
    for (const char name : std::string_view("abkmnrwxyz")) {
      const bool used = row[2].find(std::string(" ") + name + " ") != std::string::npos ||
                        row[2].find(std::string(" ") + name + ")") != std::string::npos;
      if (used) script += std::string("(declare-const ") + name + " " + row[0] + ")";
    }
    tasks.push_back({"goals", row[4], Task::Kind::kGoal, script + row[2], {}, row[1] == "sat"});
  }
  return tasks;
}

Tasks points(Generator& generator) {
  Tasks tasks;
  for (const auto& [variables, bits] : {std::pair(3U, 16U), std::pair(3U, 32U), std::pair(4U, 32U),
                                        std::pair(5U, 32U), std::pair(8U, 8U)}) {
    for (int i = 1; i <= 4; ++i) {
      const std::string name =
          std::to_string(variables) + "x" + std::to_string(bits) + "-" + std::to_string(i);
      tasks.push_back(
          {"points", name, Task::Kind::kPoint,
           infix_of(problem_of(polynomial_of(generator.symmetric(variables, bits), variables),
                               variables))});
    }
  }
  return tasks;
}

struct Suite {
  SuiteInfo info;
  Tasks (*load)(Generator&);
};

constexpr auto kSuites = std::to_array<Suite>({
    {{"paper", "the paper's examples"},
     [](Generator& /*generator*/) { return tasks_of_table("paper", kPaperTable); }},
    {{"invariants", "published loop invariants, with their parameters and starts"},
     [](Generator& /*generator*/) { return tasks_of_table("invariants", kInvariantsTable); }},
    {{"polynomials", "those of a higher degree, or with several quadratics"},
     [](Generator& /*generator*/) { return tasks_of_table("polynomials", kPolynomialsTable); }},
    {{"variables", "dense equations with a planted solution, in 2 to 12 variables"}, by_variables},
    {{"bits", "the same in 3 variables, with coefficients of 2 to 64 bits"}, by_bits},
    {{"rank", "the same in 5 variables, of rank 1 to 5"}, by_rank},
    {{"no-loop", "equations with no loop"}, without_loop},
    {{"goals", "SMT goals from textbooks and bug reports"}, goals},
    {{"points", "dense random forms, for an isotropic vector"}, points},
});

}  // namespace

std::vector<SuiteInfo> built_in_suites() {
  std::vector<SuiteInfo> all{{"quick", "a sample of every suite"}, {"all", "every suite"}};
  for (const Suite& suite : kSuites) all.push_back(suite.info);
  return all;
}

Tasks load_suite(const std::string& name_or_path, std::uint64_t seed) {
  const bool quick = name_or_path == "quick";
  Tasks tasks;
  for (const Suite& suite : kSuites) {
    if (!quick && name_or_path != "all" && name_or_path != suite.info.name) continue;
    Generator generator(seed);
    const Tasks whole = suite.load(generator);
    const std::size_t stride = !quick ? 1 : whole[0].kind == Task::Kind::kLoop ? 31 : 4;
    for (std::size_t i = 0; i < whole.size(); i += stride) tasks.push_back(whole[i]);
  }
  if (tasks.empty() && !std::filesystem::exists(name_or_path))
    throw InputError("'" + name_or_path +
                     "' is neither a suite nor a file; --help lists the suites");
  return tasks.empty() ? tasks_of_path(name_or_path) : tasks;
}

}  // namespace quadloop::bench
