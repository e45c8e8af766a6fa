// The 3525 card punch.
#include "output.hpp"

#include <alcides/module.hpp>

namespace alcides::unit_record {
namespace {

// Write, feed and select stacker 1, 2 or 3. All stackers are the one file.
constexpr bool is_write(uint8_t code) { return code == 0x01 || code == 0x41 || code == 0x81; }

class Punch final : public OutputDevice {
public:
    Punch(AlcDevice* handle, const Arguments& arguments) : OutputDevice(handle, arguments) {
        configure(arguments);
    }

    void configure(const Arguments& arguments) override {
        enum Word : uint8_t { ascii, ebcdic, crlf, append, noclear, sockdev };
        OutputOptions options{.target = std::string{arguments.required(0, "the file name")}};
        bool as_text = false;
        for (size_t index = 1; index < arguments.size(); ++index) {
            switch (choose("punch option", arguments[index],
                           {"ascii", "ebcdic", "crlf", "append", "noclear", "sockdev"})) {
            case ascii: as_text = true; break;
            case ebcdic: as_text = false; break;
            case crlf: options.crlf = true; break;
            case sockdev: options.socket = true; break;
            default: options.append = true;
            }
        }
        open(options);
        options_ = options;
        as_text_ = as_text;
    }

    [[nodiscard]] std::string describe() const override {
        return options_.text() + (as_text_ ? " ascii" : " ebcdic");
    }

private:
    [[nodiscard]] size_t sense_size() const override { return 1; }

    Outcome perform(Ccw& ccw) override {
        if (ccw.command() == command::no_operation) {
            return condition() != 0 ? unit_check(condition()) : done_at_once;
        }
        return is_write(ccw.command()) ? punch(ccw) : reject();
    }

    Outcome punch(Ccw& ccw) {
        if (const auto outcome = obstacle(ccw)) {
            return *outcome;
        }
        Card card;
        card.fill(ebcdic_blank);
        if (ccw.receive_up_to(card) == 0) {
            return status::done;
        }
        return emit(as_text_ ? to_line(card) + (options_.crlf ? "\r\n" : "\n")
                             : std::string(card.begin(), card.end()),
                    status::done);
    }

    OutputOptions options_;
    bool as_text_ = false;
};

void add_punch() { add_device_type<Punch>("3525", "PCH"); }

} // namespace
} // namespace alcides::unit_record

ALCIDES_MODULE(.name = "hdt3525", .summary = "Card punch",
               .device = alcides::unit_record::add_punch);
