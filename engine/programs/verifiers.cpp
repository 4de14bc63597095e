#include <ostream>

#include "programs/listing.hpp"

namespace quadloop {

void write_verifier_program(std::ostream& out, const Listing& listing, std::span<const Loop> loops,
                            Language language) {
  const bool dafny = language == Language::kDafny;
  const char* const type = listing.is_integer() ? ": int" : ": real";
  for (std::size_t i = 0; i < loops.size(); ++i) {
    out << (i > 0 ? "\n" : "");
    listing.write_finiteness(out, loops[i]);
    out << (dafny ? "method " : "procedure ") << numbered("Loop", i, loops.size()) << '('
        << listing.names(listing.inputs(), type) << ")\n"
        << (dafny ? "  decreases *\n" : "") << "{\n"
        << "  var " << listing.names(listing.problem().locals(), type) << ";\n"
        << "  " << listing.start(loops[i], " := ") << ";\n"
        << (dafny ? "  while *\n" : "  while (*)\n");
    for (const Quadratic& invariant : listing.invariants(loops[i]))
      out << "    invariant " << listing.equation(invariant) << (dafny ? "\n" : ";\n");
    out << (dafny ? "    decreases *\n" : "") << "  {\n    " << listing.update(loops[i], " := ")
        << ";\n  }\n}\n";
  }
}

}  // namespace quadloop
