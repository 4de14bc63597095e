#include "text/families.hpp"

#include <unordered_set>

#include "quadloop/write.hpp"

namespace quadloop {

std::vector<std::string> parameter_names(const Parametrisation& family, const Problem& problem) {
  const std::unordered_set<std::string_view> taken(problem.variables.begin(),
                                                   problem.variables.end());
  std::vector<std::string> names;
  for (std::size_t i = 0; i < family.parameters; ++i) {
    std::string name = family.parameters > 2       ? "t" + std::to_string(i + 1)
                       : i + 1 < family.parameters ? "s"
                                                   : "t";
    while (taken.contains(name)) name += '_';
    names.push_back(std::move(name));
  }
  return names;
}

std::string value_text(const Parametrisation& family, Variable v,
                       const std::vector<std::string>& parameters) {
  std::string value = to_infix(family.values[v], parameters);
  if (family.denominator == Parametrisation().denominator) return value;
  return "(" + value + ")/(" + to_infix(family.denominator, parameters) + ")";
}

}  // namespace quadloop
