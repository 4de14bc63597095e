#include "plugin/dropin/library.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <stdexcept>

namespace quadloop::dropin {

const Services& services() {
  static const Services& loaded = []() -> const Services& {
    // Under a sanitizer, dlopen does not heed this program's search path.
    std::error_code error;
    const std::filesystem::path beside =
        std::filesystem::read_symlink("/proc/self/exe", error).parent_path() /
        QUADLOOP_LIBRARY_FOLDER / QUADLOOP_LIBRARY;
    void* library = dlopen(beside.c_str(), RTLD_LAZY);
    if (library == nullptr) library = dlopen(QUADLOOP_LIBRARY, RTLD_LAZY);
    void* const entry = library == nullptr ? nullptr : dlsym(library, "quadloop_dropin_services");
    if (entry == nullptr) throw std::runtime_error(dlerror());
    return *reinterpret_cast<decltype(&quadloop_dropin_services)>(entry)();
  }();
  return loaded;
}

}  // namespace quadloop::dropin
