// Runs every ```console block of the manual and of tests/regress. A line that begins with "$ " is a
// command, "> " continues it, and what follows is its output, in which "..." stands for any text.
#include <boost/test/unit_test.hpp>

#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

struct Exchange {
  std::string command, output;
};

std::vector<Exchange> exchanges_in(const std::filesystem::path& page) {
  std::vector<Exchange> exchanges;
  bool inside = false;
  for (const std::string& line : split(read_file(page), '\n')) {
    if (line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && line.starts_with("$ ")) {
      exchanges.push_back({line.substr(2), ""});
    } else if (inside && line.starts_with("> ")) {
      exchanges.at(exchanges.size() - 1).command += "\n" + line.substr(2);
    } else if (inside) {
      exchanges.at(exchanges.size() - 1).output += line + "\n";
    }
  }
  return exchanges;
}

bool matches(std::string_view pattern, std::string_view text) {
  for (bool first = true;; first = false) {
    const std::size_t gap = pattern.find("...");
    if (gap == std::string_view::npos) return first ? text == pattern : text.ends_with(pattern);
    const std::size_t found = text.find(pattern.substr(0, gap));
    if (found == std::string_view::npos || (first && found != 0)) return false;
    text.remove_prefix(found + gap);
    pattern.remove_prefix(gap + 3);
  }
}

std::size_t run_page(const std::filesystem::path& page) {
  const Scratch scratch;
  std::filesystem::copy(source_path("examples"), scratch.path() / "examples",
                        std::filesystem::copy_options::recursive);
  std::filesystem::create_directory(scratch.path() / "build");
  std::filesystem::create_directory_symlink(bench::sibling_program(""),
                                            scratch.path() / "build/bin");
  const std::vector<Exchange> exchanges = exchanges_in(page);
  for (const auto& [command, output] : exchanges) {
    const std::string script = "cd \"$0\"; PATH=$PWD/build/bin:$PATH; exec 2>&1\n" + command;
    const std::string printed =
        bench::run_process({"bash", "-c", script, scratch.path()}, "", {120, 0}).out;
    BOOST_CHECK_MESSAGE(matches(output, printed), page.filename() << ": $ " << command << "\n"
                                                                  << printed << "expected:\n"
                                                                  << output);
  }
  return exchanges.size();
}

std::size_t run_folder(const std::string& folder) {
  std::size_t commands = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_path(folder))) {
    if (entry.path().extension() == ".md") commands += run_page(entry.path());
  }
  return commands;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(transcripts_suite)

BOOST_AUTO_TEST_CASE(the_manual) {
  BOOST_CHECK_GT(run_page(source_path("README.md")) + run_folder("docs"), 0U);
}

BOOST_AUTO_TEST_CASE(regressions) { BOOST_CHECK_GT(run_folder("tests/regress"), 0U); }

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
