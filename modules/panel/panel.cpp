#include "panel.hpp"

#include "status/text.hpp"

#include <alcides/messages.hpp>

#include <poll.h>
#include <sys/eventfd.h>

namespace alcides::panel {
namespace {

using Clock = std::chrono::steady_clock;

constexpr size_t most_uncollected_lines = 20'000;

// A flood of lines is drawn no more often than this.
constexpr int frame_milliseconds = 25;

} // namespace

Mailbox::Mailbox() : bell_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {}

void Mailbox::post_line(std::string_view line) {
    post([&](Contents& contents) {
        contents.lines.emplace_back(line);
        if (contents.lines.size() > most_uncollected_lines) {
            contents.lines.pop_front();
        }
    });
}

Mailbox::Contents Mailbox::collect() {
    const std::scoped_lock lock(mutex_);
    eventfd_t rings = 0;
    eventfd_read(bell_.number(), &rings);
    rung_ = false;
    return std::exchange(contents_, {});
}

void Mailbox::ring() {
    if (!std::exchange(rung_, true)) {
        eventfd_write(bell_.number(), 1);
    }
}

Panel::Panel(Mailbox& mailbox, Options options, void (*ask_for_snapshot)())
    : mailbox_(mailbox), options_(std::move(options)), ask_for_snapshot_(ask_for_snapshot),
      thread_([this] {
          if (guarded([this] { run(); }) != ALC_OK) {
              log("HHC61010E", "The panel has failed: {}", host->messages->last_failure());
              request("panel off", 0);
          }
      }) {}

Panel::~Panel() {
    mailbox_.post([](Mailbox::Contents& contents) { contents.closing = true; });
    thread_.join();
    mailbox_.post([](Mailbox::Contents& contents) { contents.closing = false; });
}

void Panel::run() {
    const UserLocale locale;
    pollfd sources[] = {{STDIN_FILENO, POLLIN, 0}, {mailbox_.bell(), POLLIN, 0}};
    Clock::time_point next_snapshot{};
    while (read_mail()) {
        while (const auto pressed = screen_.read_key()) {
            press(*pressed);
        }
        draw();
        if (Clock::now() >= next_snapshot) {
            next_snapshot = Clock::now() + options_.rate;
            ask_for_snapshot_();
        }
        if (poll(sources, 1, frame_milliseconds) == 0) {
            const auto left =
                std::chrono::ceil<std::chrono::milliseconds>(next_snapshot - Clock::now());
            poll(sources, 2, std::max(static_cast<int>(left.count()), 0));
        }
        if ((sources[0].revents & (POLLHUP | POLLERR | POLLNVAL)) != 0) {
            return; // the terminal has gone
        }
    }
}

bool Panel::read_mail() {
    Mailbox::Contents mail = mailbox_.collect();
    for (std::string& line : mail.lines) {
        log_page_.add(std::move(line));
    }
    if (mail.snapshot) {
        machine_ = std::move(*mail.snapshot);
    }
    if (mail.options) {
        options_ = std::move(*mail.options);
    }
    return !mail.closing;
}

void Panel::press(wchar_t pressed) {
    hint_.clear();
    if (pressed == key::control('L')) {
        screen_.repaint();
    } else if (pressed == key::escape && editor_.text().empty()) {
        on_status_page_ = !on_status_page_;
    } else if (on_status_page_) {
        for (const std::string& command : status_page_.press(pressed, machine_)) {
            enter(command);
        }
    } else {
        press_on_log_page(pressed);
    }
}

void Panel::press_on_log_page(wchar_t pressed) {
    if (pressed == key::control('C') && editor_.text().empty()) {
        hint_ = "To end the machine, enter quit";
    }
    switch (pressed) {
    case key::page_up: log_page_.page_up(); break;
    case key::page_down: log_page_.page_down(); break;
    case key::enter:
        log_page_.follow();
        enter(status::utf8(editor_.take()));
        break;
    case key::tab:
        for (const std::string& choice : editor_.complete(machine_.commands)) {
            hint_ += choice + "  ";
        }
        break;
    default: editor_.press(pressed);
    }
}

void Panel::enter(const std::string& line) {
    if (!request(line, ALC_FROM_OPERATOR)) {
        hint_ = "Too many commands are waiting, so that one is dropped";
    }
}

void Panel::draw() {
    screen_.begin(options_);
    if (on_status_page_) {
        status_page_.draw(screen_, machine_, options_);
        screen_.end(std::nullopt);
        return;
    }
    const int last_row = screen_.rows() - 1;
    log_page_.draw(screen_, last_row - 1);
    draw_status_line(last_row - 1);
    screen_.end(std::pair{last_row, draw_command_line(last_row)});
}

void Panel::draw_status_line(int row) {
    std::string text = hint_;
    const status::Cpu* const cpu = status_page_.chosen_cpu(machine_);
    if (text.empty() && log_page_.hidden_below() != 0) {
        text = fmt::format("{} more lines below; PgDn or Enter", log_page_.hidden_below());
    } else if (text.empty() && cpu != nullptr) {
        text = fmt::format("{} {} {:3}%  {}  PSW {}", cpu->name(), cpu->state_name(),
                           cpu->busy_percent, cpu->architecture_name(), cpu->psw_text());
    }
    screen_.fill(row, Style::bar);
    constexpr std::string_view offer = " Esc: status ";
    const int offer_column = screen_.columns() - static_cast<int>(offer.size());
    if (screen_.write(row, 1, text, Style::bar) <= offer_column) {
        screen_.write(row, offer_column, offer, Style::bar);
    }
}

// A long line slides left, to keep the cursor in view. Returns the cursor's column.
int Panel::draw_command_line(int row) {
    const int start = screen_.write(row, 0, "alcides> ", Style::heading);
    const std::wstring_view text = editor_.text();
    size_t first = editor_.cursor();
    int cursor = start;
    while (first > 0 && cursor + width_of(text[first - 1]) < screen_.columns()) {
        cursor += width_of(text[--first]);
    }
    screen_.write(row, start, text.substr(first));
    return cursor;
}

} // namespace alcides::panel
