// `alcides new-module`: a copy of one of the SDK's examples, under another name.
#include <alcides/commands.hpp>
#include <alcides/module.hpp>

#include <filesystem>
#include <fstream>
#include <sys/stat.h>

namespace alcides {
namespace {

namespace fs = std::filesystem;

// Each kind is a folder of examples, in which this word stands for the module's name.
constexpr std::string_view kinds[] = {"device", "instruction", "command"};
constexpr std::string_view example_names[] = {"mailbox", "euclid", "greet"};

std::string replaced(std::string text, std::string_view word, std::string_view replacement) {
    for (size_t at = text.find(word); at != std::string::npos;
         at = text.find(word, at + replacement.size())) {
        text.replace(at, word.size(), replacement);
    }
    return text;
}

void copy_renamed(const fs::path& file, std::string_view word, const std::string& name) {
    std::ifstream example{file};
    const std::string text{std::istreambuf_iterator<char>{example}, {}};
    const fs::path path = fs::path{name} / replaced(file.filename(), word, name);
    std::ofstream copy{path};
    if (!example || !(copy << replaced(text, word, name)).flush()) {
        fail("cannot copy {} to {}: {}", file.string(), path.string(), std::strerror(errno));
    }
}

void new_module(const Arguments& arguments) {
    arguments.allow_at_most(2);
    const size_t kind =
        choose("kind", arguments.required(0, "the kind (device, instruction or command)"), kinds);
    const std::string name = lowercase(arguments.required(1, "the name"));
    if (name.empty() || name.starts_with('-') ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
        fail("a name is made of letters, digits, - and _, which '{}' is not", name);
    }
    const fs::path prefix = fs::read_symlink("/proc/self/exe").parent_path().parent_path();
    const fs::path example = prefix / "share/alcides/examples" / kinds[kind];
    if (!fs::is_directory(example)) {
        fail("there is no {}; install the SDK (the package alcides-dev)", example.string());
    }
    if (mkdir(name.c_str(), ACCESSPERMS) != 0) {
        fail("cannot make the folder {}: {}", name, std::strerror(errno));
    }
    for (const fs::directory_entry& file : fs::directory_iterator{example}) {
        if (file.is_regular_file()) {
            copy_renamed(file.path(), example_names[kind], name);
        }
    }
    log(nullptr,
        "The project is in {0}. To build and test it:\n"
        "  cmake -S {0} -B {0}/build -DCMAKE_PREFIX_PATH={1}\n"
        "  cmake --build {0}/build\n"
        "  ctest --test-dir {0}/build --output-on-failure\n"
        "To use it: alcides -p {0}/build",
        name, prefix.string());
}

constexpr Command utilities[] = {
    {"new-module", as_utility, new_module, "device | instruction | command NAME",
     "Write a working project for a module, with a test, in the new folder NAME"},
};

} // namespace

ALCIDES_MODULE(
        .name = "new-module", .summary = "Starts a project for a module",
        .registration = [] { add_commands(utilities); });

} // namespace alcides
