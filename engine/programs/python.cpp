#include <ostream>

#include "programs/listing.hpp"

namespace quadloop {

void write_python_program(std::ostream& out, const Listing& listing, std::span<const Loop> loops,
                          std::size_t steps) {
  const Problem& problem = listing.problem();
  const char* const type = listing.is_integer() ? "int" : "Fraction";
  out << "import sys\nfrom fractions import Fraction\n";
  for (std::size_t i = 0; i < loops.size(); ++i) {
    out << "\n\n";
    listing.write_finiteness(out, loops[i]);
    out << "def " << numbered("loop", i, loops.size()) << '(' << listing.names(listing.inputs())
        << "):\n"
        << "    " << listing.start(loops[i], " = ") << "\n    for _ in range(" << steps << "):\n";
    for (const Quadratic& equation : problem.equations)
      out << "        assert " << listing.equation(primitive(equation)) << '\n';
    out << "        print(" << listing.names(problem.locals()) << ")\n        "
        << listing.update(loops[i], " = ") << '\n';
  }
  out << "\n\nif __name__ == \"__main__\":\n"
      << "    if hasattr(sys, \"set_int_max_str_digits\"):\n        "
         "sys.set_int_max_str_digits(0)\n";
  if (!listing.inputs().empty()) {
    out << "    inputs = [" << type << "(text) for text in sys.argv[1:] or [";
    for (std::size_t k = 0; k < listing.inputs().size(); ++k)
      out << (k > 0 ? ", " : "") << sample_parameter(k);
    out << "]]\n";
  }
  for (std::size_t i = 0; i < loops.size(); ++i)
    out << "    " << numbered("loop", i, loops.size())
        << (listing.inputs().empty() ? "()\n" : "(*inputs)\n");
}

}  // namespace quadloop
