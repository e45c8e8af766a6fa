// Lists the data sets of volumes.
#include "json.hpp"
#include "terminal.hpp"
#include "utilities.hpp"

#include <ctime>

namespace alcides::disk {
namespace {

constexpr int calendar_width = 9;
constexpr int julian_width = 5;

class Listing {
public:
    explicit Listing(const CommandLine& line)
        : line_(&line), calendar_(line.has("-caldt")),
          detailed_(line.has("-info") || calendar_ || line.has("-refdt") || line.has("-expdt") ||
                    line.has("-hdr")) {
        if (line.has("-dsnl")) {
            const std::string_view width = line.value("-dsnl");
            name_width_ = width.empty() ? 26 : decimal("-dsnl", width, 1, dscb_key_size);
        }
        if (line.has("-yroffs")) {
            const std::string_view years = line.value("-yroffs");
            const bool back = years.starts_with('-');
            year_offset_ =
                years.empty()
                    ? 28
                    : static_cast<int>(decimal("-yroffs", years.substr(back ? 1 : 0), 0, 200)) *
                          (back ? -1 : 1);
        }
    }

    void show(const OsVolume& volume) const {
        say("{}: VOLSER={}", volume.image().name(), text_of(volume.label().serial));
        if (line_->has("-hdr")) {
            say("{:<{}}{} ORG RECFM LRECL BLKSZ Key  Trks%Use#Ext 2ndry_alloc", "Dsname",
                name_width_,
                calendar_ ? dates(" Created ", "Last Ref.", "Exp. Date")
                          : dates("CREDT", "REFDT", "EXPDT"));
        }
        for (const DataSet& data_set : volume.data_sets()) {
            say("{:<{}.{}}{}", data_set.name, name_width_, name_width_,
                detailed_ ? details(data_set, volume.shape()) : "");
            for (const TrackRange& extent :
                 line_->has("-cchh") ? data_set.extents : std::vector<TrackRange>{}) {
                const TrackAddress first = TrackAddress::of(volume.shape(), extent.first);
                const TrackAddress last =
                    TrackAddress::of(volume.shape(), extent.first + extent.count - 1);
                say("    {:04X}{:04X}-{:04X}{:04X}", first.cylinder, first.head, last.cylinder,
                    last.head);
            }
        }
    }

private:
    [[nodiscard]] std::string dates(const std::string& created, const std::string& referenced,
                                    const std::string& expires) const {
        return ' ' + created + (line_->has("-refdt") ? ' ' + referenced : "") +
               (line_->has("-expdt") ? ' ' + expires : "");
    }

    [[nodiscard]] std::string date(DateField field) const {
        if (field.year == 0 && field.day == 0) {
            return std::string(calendar_ ? calendar_width : julian_width, '-');
        }
        const int year = field.year + year_offset_;
        return calendar_ ? calendar_date(year, field.day, "%Y%b%d")
                         : fmt::format("{:02}{:03}", (year + 200) % 100, uint16_t{field.day});
    }

    [[nodiscard]] std::string details(const DataSet& data_set, const Shape& shape) const {
        constexpr std::array units{"ABS", "BLK", "TRK", "CYL"};

        const Format1& dscb = data_set.dscb;
        const Attributes attributes = dscb.attributes();
        const uint32_t secondary = dscb.secondary;
        const bool is_vsam = bit(dscb.organization[1], 4);
        return fmt::format(
            "{} {:<3} {:<5} {:>5} {:>5} {:>3} {:>5} {:>3} {:>3} {} {:>7}",
            dates(date(dscb.created), date(dscb.referenced), date(dscb.expires)),
            is_vsam ? "VS" : attributes.organization_name(), attributes.format_name(),
            attributes.record_length != 0 ? std::to_string(attributes.record_length) : "",
            attributes.block_size, attributes.key_length, data_set.tracks(),
            percent_used(data_set, shape), dscb.extent_count, units.at(bits(secondary, 0, 1)),
            bits(secondary, 8, 31));
    }

    const CommandLine* line_;
    bool calendar_;
    bool detailed_;
    uint64_t name_width_ = dscb_key_size;
    int year_offset_ = 0;
};

} // namespace

std::string calendar_date(int year, int day, const char* format) {
    std::tm time{};
    time.tm_year = year;
    time.tm_mday = day;
    ::timegm(&time);
    std::array<char, 32> text{};
    return {text.data(), std::strftime(text.data(), text.size(), format, &time)};
}

uint32_t percent_used(const DataSet& data_set, const Shape& shape) {
    const Format1& dscb = data_set.dscb;
    const uint64_t length = ckd_model_of(shape).family->track_length;
    const uint64_t room = length * data_set.tracks();
    if (room == 0 || dscb.last_record.value() == 0) {
        return 0;
    }
    const uint64_t used =
        length * (dscb.last_record.track + 1U) - std::min<uint64_t>(length, dscb.track_balance);
    return static_cast<uint32_t>((100 * used + room / 2) / room);
}

void dasdls(const Arguments& arguments) {
    CommandLine line{
        arguments,
        {"-hdr", "-dsnl", "-info", "-caldt", "-refdt", "-expdt", "-yroffs", "-cchh", "--json"}};
    const Listing listing{line};
    bool failed = false;
    do {
        const ImageName name = line.take_image();
        try {
            const OsVolume volume{name};
            line.has("--json") ? print_json(volume) : listing.show(volume);
        } catch (const Error& error) {
            remark("dasdls: {}", error.what());
            failed = true;
        }
    } while (!line.at_end());
    if (failed) {
        throw ExitStatus{1};
    }
}

} // namespace alcides::disk
