#include "output.hpp"

#include "net/connection.hpp"
#include "net/listener.hpp"

#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>

namespace alcides::unit_record {
namespace {

using net::Descriptor;

class NoOutput final : public Output {
public:
    [[nodiscard]] State state() const override { return State::not_ready; }
    void write(std::string_view /*bytes*/) override { fail("it has no file; use devinit"); }
};

class FileOutput final : public Output {
public:
    FileOutput(Descriptor file, std::string path)
        : file_(std::move(file)), path_(std::move(path)) {}

    [[nodiscard]] State state() const override { return State::slow; }

    void write(std::string_view bytes) override {
        while (!bytes.empty()) {
            const ssize_t written = ::write(file_.number(), bytes.data(), bytes.size());
            if (written < 0 && errno != EINTR) {
                fail("cannot write to {}: {}", path_, std::strerror(errno));
            }
            bytes.remove_prefix(static_cast<size_t>(std::max<ssize_t>(written, 0)));
        }
    }

private:
    Descriptor file_;
    std::string path_;
};

// A pipe or a terminal, whose reader sets the pace. At most one record waits here.
class PacedOutput : public Output {
public:
    PacedOutput(Device& device, Descriptor pipe, std::string name)
        : device_(device), pipe_(std::move(pipe)), name_(std::move(name)) {}

    ~PacedOutput() override {
        constexpr int patience_in_milliseconds = 1000;
        pollfd room{pipe_.number(), POLLOUT, 0};
        if (!waiting_.empty() && (poll(&room, 1, patience_in_milliseconds) != 1 || !flush())) {
            log("HHC56003W", "{} {} did not take the last record", device_.name(), name_);
        }
    }

    [[nodiscard]] State state() const override { return watch_ ? State::full : State::ready; }

    void write(std::string_view bytes) override {
        waiting_ += bytes;
        if (!flush()) {
            waiting_.clear();
            fail("cannot write to {}: {}", name_, std::strerror(errno));
        }
        if (!waiting_.empty()) {
            watch_.emplace(pipe_.number(), ALC_WRITABLE, [this](uint32_t) { resume(); });
        }
    }

private:
    bool flush() {
        const ssize_t written = ::write(pipe_.number(), waiting_.data(), waiting_.size());
        waiting_.erase(0, static_cast<size_t>(std::max<ssize_t>(written, 0)));
        return written >= 0 || errno == EAGAIN || errno == EINTR;
    }

    // After a failure the next write meets the same one, and reports it.
    void resume() {
        const std::scoped_lock lock(device_);
        if (!flush() || waiting_.empty()) {
            device_.wake();
            watch_.reset();
        }
    }

    Device& device_;
    Descriptor pipe_;
    std::string name_;
    std::string waiting_;
    std::optional<Watch> watch_;
};

struct Pipe {
    Descriptor reading;
    Descriptor writing;

    Pipe() {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) {
            fail("cannot make a pipe: {}", std::strerror(errno));
        }
        reading = Descriptor{ends[0]};
        writing = Descriptor{ends[1]};
    }
};

// A shell command whose own output goes to the log.
class Program {
public:
    Program(std::string command, const Descriptor& input) {
        Pipe messages;
        spawn(std::move(command), input, messages.writing);
        messages_ = std::move(messages.reading);
        fcntl(messages_.number(), F_SETFL, O_NONBLOCK);
        watch_.emplace(messages_.number(), ALC_READABLE, [this](uint32_t) { relay(); });
    }
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;

    // Its input has ended. One that needs longer than a moment goes on by itself.
    ~Program() {
        using namespace std::chrono;
        constexpr int step_in_milliseconds = 10;
        const auto deadline = steady_clock::now() + 2s;
        while (waitpid(process_, nullptr, WNOHANG) == 0 && steady_clock::now() < deadline) {
            relay();
            poll(nullptr, 0, step_in_milliseconds);
        }
        relay();
    }

private:
    void spawn(std::string command, const Descriptor& input, const Descriptor& messages) {
        posix_spawn_file_actions_t files;
        posix_spawn_file_actions_init(&files);
        posix_spawn_file_actions_adddup2(&files, input.number(), STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&files, messages.number(), STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&files, messages.number(), STDERR_FILENO);
        posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

        // The emulator blocks and ignores signals that the program must not.
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        sigset_t signals;
        sigemptyset(&signals);
        posix_spawnattr_setsigmask(&attributes, &signals);
        sigfillset(&signals);
        posix_spawnattr_setsigdefault(&attributes, &signals);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

        std::string shell = "/bin/sh";
        std::string flag = "-c";
        const std::array<char*, 4> words{shell.data(), flag.data(), command.data(), nullptr};
        const int error =
            posix_spawn(&process_, shell.c_str(), &files, &attributes, words.data(), environ);
        posix_spawnattr_destroy(&attributes);
        posix_spawn_file_actions_destroy(&files);
        if (error != 0) {
            fail("cannot run '{}': {}", command, std::strerror(error));
        }
    }

    void relay() {
        std::array<char, 4096> text{};
        const ssize_t size = read(messages_.number(), text.data(), text.size());
        line_.append(text.data(), static_cast<size_t>(std::max<ssize_t>(size, 0)));
        const bool whole = size == 0 || line_.size() > text.size();
        if (const size_t end = whole ? line_.size() : line_.rfind('\n') + 1; end > 0) {
            host->messages->write(nullptr, line_.substr(0, end).c_str());
            line_.erase(0, end);
        }
        if (size == 0) {
            watch_.reset();
        }
    }

    pid_t process_ = 0;
    Descriptor messages_;
    std::string line_;
    std::optional<Watch> watch_;
};

// The order of the bases closes the pipe before it waits for the program.
class ProgramOutput final : Program, public PacedOutput {
public:
    ProgramOutput(Device& device, const std::string& command, Pipe pipe)
        : Program(command, pipe.reading),
          PacedOutput(device, std::move(pipe.writing), "the program '" + command + "'") {}
};

class SocketOutput final : public Output {
public:
    SocketOutput(Device& device, std::string_view where)
        : device_(device), listener_(net::Endpoint::parse_with_paths(where),
                                     [this](Descriptor socket, const net::Peer& peer) {
                                         accept(std::move(socket), peer.name);
                                     }) {
        log("HHC01042I", "{} COMM: device bound to socket {}", device.name(),
            listener_.endpoint().text());
    }

    [[nodiscard]] State state() const override {
        if (!client_) {
            return State::not_ready;
        }
        return client_->backlog() > 0 ? State::full : State::ready;
    }

    void write(std::string_view bytes) override {
        if (!client_->send(bytes)) {
            fail("the client {} has gone", peer_);
        }
    }

private:
    void accept(Descriptor socket, const std::string& peer) {
        const std::scoped_lock lock(device_);
        listener_.set_accepting(false);
        net::keep_alive(socket, {});
        peer_ = peer;
        client_.emplace(std::move(socket),
                        net::Connection::Handlers{.received = [](std::span<const uint8_t>) {},
                                                  .closed = [this](std::string_view) { hang_up(); },
                                                  .drained = [this] { device_.wake(); }});
        log("HHC01040I", "{0} COMM: client {1}, IP {1} connected to device {2}", device_.name(),
            peer, listener_.endpoint().text());
        device_.signal(status::device_end);
    }

    void hang_up() {
        const std::scoped_lock lock(device_);
        log("HHC01044I", "{0} COMM: client {1}, IP {1} disconnected from device {2}",
            device_.name(), peer_, listener_.endpoint().text());
        listener_.set_accepting(true);
        device_.wake();
        client_.reset();
    }

    Device& device_;
    net::Listener listener_;
    std::string peer_;
    std::optional<net::Connection> client_;
};

std::unique_ptr<Output> open_file(Device& device, const OutputOptions& options) {
    const std::string& path = options.target;
    struct stat file_status {};
    const bool is_fifo = stat(path.c_str(), &file_status) == 0 && S_ISFIFO(file_status.st_mode);

    // Holding both ends of a FIFO lets its readers come and go.
    const int flags = (is_fifo ? O_RDWR : O_WRONLY) |
                      (options.append || device.takes_over() ? 0 : O_TRUNC) | O_CREAT | O_APPEND |
                      O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
    Descriptor file{::open(path.c_str(), flags, DEFFILEMODE)};
    if (!file) {
        fail("cannot open {}: {}", path, std::strerror(errno));
    }
    if (is_fifo || isatty(file.number()) != 0) {
        return std::make_unique<PacedOutput>(device, std::move(file), path);
    }
    return std::make_unique<FileOutput>(std::move(file), path);
}

std::unique_ptr<Output> make_output(Device& device, const OutputOptions& options) {
    if (options.socket) {
        return std::make_unique<SocketOutput>(device, options.target);
    }
    if (options.target == "*") {
        return std::make_unique<NoOutput>();
    }
    if (options.target.starts_with('|')) {
        Pipe pipe;
        fcntl(pipe.writing.number(), F_SETFL, O_NONBLOCK);
        return std::make_unique<ProgramOutput>(device, options.target.substr(1), std::move(pipe));
    }
    return open_file(device, options);
}

} // namespace

std::string OutputOptions::text() const {
    return target + (socket ? " sockdev" : "") + (crlf ? " crlf" : "") + (append ? " append" : "");
}

void OutputDevice::open(const OutputOptions& options) {
    if (options.socket && (options.append || options.crlf)) {
        fail("sockdev excludes append and crlf");
    }
    // A port cannot be bound twice, and its client has no reason to leave.
    if (!options.socket || options.target != socket_) {
        output_ = make_output(*this, options);
        socket_ = options.socket ? options.target : "";
    }
}

uint16_t OutputDevice::condition() const {
    return output_->state() == Output::State::not_ready ? sense::intervention_required : 0;
}

std::optional<Outcome> OutputDevice::obstacle(const Ccw& ccw) {
    switch (output_->state()) {
    case Output::State::not_ready: return unit_check(sense::intervention_required);
    case Output::State::full: return status::wait;
    case Output::State::slow:
        return ccw.may_block() ? std::nullopt : std::optional{status::would_block};
    default: return std::nullopt;
    }
}

Outcome OutputDevice::emit(std::string_view bytes, Outcome success) {
    try {
        output_->write(bytes);
        return success;
    } catch (const Error& error) {
        log("HHC56001E", "{} equipment check: {}", name(), error.what());
        return unit_check(sense::equipment_check);
    }
}

} // namespace alcides::unit_record
