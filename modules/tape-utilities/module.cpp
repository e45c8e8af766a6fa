#include "utilities.hpp"

#include <alcides/module.hpp>

#include <array>

namespace alcides::tape {
namespace {

constexpr std::array utilities{
    Command{"hetget", as_utility, hetget,
            "[-a] [-s] [-u] [-n] [--force] TAPE FILE NUMBER [RECFM LRECL BLKSIZE]",
            "Copy a data set from a tape to a file\n"
            "  -a  as lines of text    -s  without their trailing blanks\n"
            "  -u  without block and record descriptors\n"
            "  -n  the tape has no labels: NUMBER counts tapemarks, and RECFM is needed"},
    Command{"hetinit", as_utility, hetinit, "[-d] [-i | -n] [--force] TAPE [VOLSER [OWNER]]",
            "Create an empty tape\n"
            "  -d  do not compress    -i  with standard labels (the default)    -n  without"},
    Command{"hetmap", as_utility, hetmap, "[-a | -d | -f | -l | -t | -s | -b BYTES] [--json] TAPE",
            "List a tape's labels and files\n"
            "  -a  both (the default)    -l  labels    -f  files    -d  data sets\n"
            "  -t  as tapemap does       -s  as tapebrowse does, 1024 bytes (or -b) of each file"},
    Command{"hetupd", as_utility, hetupd,
            "[-1 ... -9] [-z | -b | -d | -s] [-c SIZE] [-r] [-v] [--force] TAPE [COPY]",
            "Compress or expand a tape, in place or into a copy\n"
            "  -z  zlib (the default)    -b  bzip2    -1 to -9  the level\n"
            "  -d  expand    -s  expand into chunks of 4096 bytes, as on a P/390\n"
            "  -c  the size of chunks    -v  report the sizes"},
    Command{
        "tapebrowse", as_utility, tapebrowse,
        "[-f FILE] [-b BLOCK] [-n BLOCKS] [-l BYTES] [--json] TAPE",
        "Show a tape's blocks in hexadecimal, EBCDIC and ASCII, and its labels by field\n"
        "  -f  one file only    -b  from this block of each file    -n  so many blocks of each\n"
        "  -l  so many bytes of each block"},
    Command{"tapecopy", as_utility, tapecopy, "[--force] FROM TO",
            "Copy a tape between files of any format and SCSI drives"},
    Command{"tapemap", as_utility, tapemap, "[--json] TAPE",
            "List a tape's labels, and a line for each file"},
    Command{"tapesplt", as_utility, tapesplt, "[--force] TAPE PART [FILES] [PART [FILES]]...",
            "Split a tape into parts of so many files each"},
};

const Command& utility_named(std::string_view name) {
    for (const Command& utility : utilities) {
        if (same_word(utility.name, name)) {
            return utility;
        }
    }
    fail("{} is no tape utility", name);
}

void add_utilities() { add_commands(utilities); }

} // namespace

CommandLine::CommandLine(const Arguments& arguments, std::string_view letters,
                         std::initializer_list<std::string_view> words) {
    const Command& utility = utility_named(arguments.name());
    usage_ = fmt::format("Usage: {} {}", utility.name, utility.operands);
    for (size_t index = 0; index < arguments.size(); ++index) {
        const std::string word{arguments[index]};
        if (word == "-h" || word == "--help") {
            fmt::print("{}\n{}\n", usage_, utility.help);
            throw ExitStatus{0};
        }
        if (word.starts_with("--")) {
            flags_[std::string{words.begin()[choose("flag", word, words)]}];
            continue;
        }
        if (!word.starts_with('-')) {
            operands_.push_back(word);
            continue;
        }
        for (size_t at = 1; at < word.size(); ++at) {
            const size_t known = letters.find(word[at]);
            if (known == std::string_view::npos) {
                fail("unknown flag -{}\n{}", word[at], usage_);
            }
            std::string& value = flags_[word.substr(at, 1)];
            if (letters.substr(known + 1).starts_with(':')) {
                value = at + 1 < word.size() ? word.substr(at + 1)
                                             : arguments.required(++index, "the value of " + word);
                break;
            }
        }
    }
}

const std::vector<std::string>& CommandLine::operands(size_t least, size_t most) const {
    if (operands_.size() < least || operands_.size() > most) {
        fail("too {} operands\n{}", operands_.size() < least ? "few" : "many", usage_);
    }
    return operands_;
}

std::unique_ptr<Medium> open_source(const std::string& path) {
    auto medium = open_medium(path, {.read_only = true});
    if (!medium) {
        fail("there is no tape in {}", path);
    }
    return medium;
}

} // namespace alcides::tape

ALCIDES_MODULE(.name = "tape-utilities", .summary = "Utilities for tape files",
               .registration = alcides::tape::add_utilities);
