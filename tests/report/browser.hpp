#pragma once

#include "model/geometry/geometry.hpp"
#include "support/workspace.hpp"

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace sitehazard::testing {

/// Headless Chromium, driven by the DevTools protocol through a pipe, so that no port is opened. It is found on the
/// PATH, or where SITEHAZARD_CHROMIUM says.
class Browser {
public:
    using Json = nlohmann::json;

    struct Screen {
        int width = 0;
        int height = 0;
    };
    static constexpr Screen tall{1300, 1400}; ///< the size at first
    static constexpr Screen desktop{1366, 768};
    static constexpr Screen phone{390, 844};

    Browser() : profile_(std::filesystem::temp_directory_path() / "sitehazard-browser-XXXXXX") {
        start();
        const Json target = call("Target.createTarget", {{"url", "about:blank"}});
        session_ =
            call("Target.attachToTarget", {{"targetId", target.at("targetId")}, {"flatten", true}}).at("sessionId");
        for (const std::string domain : {"Page", "Runtime", "Log", "Network"}) {
            call(domain + ".enable");
        }
        call("Page.setLifecycleEventsEnabled", {{"enabled", true}});
        call("Emulation.setFocusEmulationEnabled", {{"enabled", true}});
        resize(tall);
    }
    ~Browser() {
        close(pipe_);
        kill(-process_, SIGKILL);
        waitpid(process_, nullptr, 0);
        std::error_code ignored;
        std::filesystem::remove_all(profile_, ignored);
    }
    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;

    void resize(Screen screen) {
        call("Emulation.setDeviceMetricsOverride",
             {{"width", screen.width}, {"height", screen.height}, {"deviceScaleFactor", 1}, {"mobile", false}});
    }

    /// Opens a file, or the address of a test's own server, and waits until it has loaded. A request to that server is
    /// then no fault. Either may end in a fragment.
    void open(const std::string& path) {
        const std::string address = path.starts_with("http://") ? path : "file://" + path;
        if (path.starts_with("http://")) {
            allow(address.substr(0, address.find('/', std::string_view("http://").size())) + "/");
        }
        if (address.starts_with(address_ + "#")) {
            navigate("about:blank"); // or it would move within the page, and not load it
        }
        navigate(address);
    }
    /// Takes requests for addresses that start so as no fault.
    void allow(const std::string& prefix) { allowed_.push_back(prefix); }
    /// Those allowed requests, since it was last asked.
    std::vector<std::string> requests() {
        evaluate("0");
        return std::exchange(requests_, {});
    }

    /// The value of an expression, or of the promise that it gives.
    Json evaluate(const std::string& script) {
        const Json answer =
            call("Runtime.evaluate", {{"expression", script}, {"returnByValue", true}, {"awaitPromise", true}});
        if (answer.contains("exceptionDetails")) {
            throw std::runtime_error(script + ": " + answer.dump());
        }
        return answer.at("result").value("value", Json());
    }
    void wait_until(const std::string& condition) {
        evaluate("new Promise(done => { const look = () => (" + condition +
                 ") ? done() : setTimeout(look, 20); look(); })");
    }
    std::string text(const std::string& selector) { return evaluate(find(selector) + ".innerText"); }
    int count(const std::string& selector) {
        return evaluate("document.querySelectorAll(" + Json(selector).dump() + ").length");
    }

    void mouse(const std::string& action, Point at) {
        call("Input.dispatchMouseEvent",
             {{"type", action}, {"x", at.x}, {"y", at.y}, {"button", "left"}, {"buttons", 1}, {"clickCount", 1}});
    }
    void click(Point at) {
        mouse("mousePressed", at);
        mouse("mouseReleased", at);
    }
    void click(const std::string& selector) { click(middle_of(selector)); }
    /// Brings an element into view, and gives its middle.
    Point middle_of(const std::string& selector) {
        const Json box = evaluate(find(selector) + ".scrollIntoView({block: 'nearest'}), " + find(selector) +
                                  ".getBoundingClientRect().toJSON()");
        return Point{box.at("x"), box.at("y")} + Point{box.at("width"), box.at("height")} * 0.5;
    }
    /// Types into whatever has the focus.
    void type(const std::string& words) { call("Input.insertText", {{"text", words}}); }
    /// Types over what a field holds.
    void fill(const std::string& selector, const std::string& words) {
        evaluate(find(selector) + ".focus(), " + find(selector) + ".select()");
        type(words);
    }
    /// The same, and presses Enter.
    void submit(const std::string& selector, const std::string& words) {
        fill(selector, words);
        press("Enter");
    }
    /// Presses a key that the DOM names, such as "Tab", "ArrowDown" or " ".
    void press(const std::string& key, bool shift = false) {
        static const std::map<std::string, int> codes{
            {"Backspace", 8}, {"Tab", 9},         {"Enter", 13},     {"Escape", 27}, {" ", 32},
            {"PageUp", 33},   {"PageDown", 34},   {"End", 35},       {"Home", 36},   {"ArrowLeft", 37},
            {"ArrowUp", 38},  {"ArrowRight", 39}, {"ArrowDown", 40}, {"/", 191}};
        constexpr int shift_bit = 8;
        Json event{{"key", key}, {"windowsVirtualKeyCode", codes.at(key)}, {"modifiers", shift ? shift_bit : 0}};
        event["type"] = "keyDown";
        if (key == "Enter" || key.size() == 1) {
            event["text"] = key == "Enter" ? "\r" : key;
        }
        call("Input.dispatchKeyEvent", event);
        event["type"] = "keyUp";
        call("Input.dispatchKeyEvent", event);
    }

    /// Whether the whole of an element can be seen without scrolling.
    bool in_view(const std::string& selector) {
        return evaluate("(box => box.height > 0 && box.top >= 0 && box.left >= 0 && box.bottom <= innerHeight && "
                        "box.right <= innerWidth)(" +
                        find(selector) + ".getBoundingClientRect())");
    }
    /// The elements that stand out to the right of the window, other than in a box that scrolls or clips.
    std::vector<std::string> overflow() { return evaluate(read_file(project_path("tests/report/overflow.js"))); }

    /// Clicks an element, and gives the file that is downloaded.
    std::string download(const std::string& selector) {
        call("Browser.setDownloadBehavior",
             {{"behavior", "allowAndName"}, {"downloadPath", profile_}, {"eventsEnabled", true}});
        downloaded_.clear();
        click(selector);
        while (downloaded_.empty()) {
            receive();
        }
        std::ifstream file(profile_ + "/" + downloaded_, std::ios::binary);
        return {std::istreambuf_iterator<char>(file), {}};
    }

    /// Saves what is in view as a PNG file.
    void screenshot(const std::string& path) {
        const std::string coded = call("Page.captureScreenshot").at("data");
        const std::vector<char> bytes = evaluate("[...atob('" + coded + "')].map((c) => c.charCodeAt(0) << 24 >> 24)");
        std::ofstream(path, std::ios::binary).write(bytes.data(), std::ssize(bytes));
    }

    /// What has gone wrong since it was last asked: errors, console messages, and requests for anything but the page.
    std::vector<std::string> take_faults() {
        evaluate("0"); // earlier events arrive before its answer
        return std::exchange(faults_, {});
    }

    Json call(const std::string& method, const Json& parameters = Json::object()) {
        Json request{{"id", ++last_id_}, {"method", method}, {"params", parameters}};
        if (!session_.empty()) {
            request["sessionId"] = session_;
        }
        const std::string text = request.dump();
        send(pipe_, text.c_str(), text.size() + 1, MSG_NOSIGNAL);
        Json answer;
        while (!answer.contains("id")) {
            answer = receive();
        }
        if (!answer.contains("result")) {
            throw std::runtime_error(method + ": " + answer.dump());
        }
        return answer.at("result");
    }

private:
    static std::string find(const std::string& selector) {
        return "document.querySelector(" + Json(selector).dump() + ")";
    }

    void navigate(const std::string& address) {
        address_ = address.substr(0, address.find('#'));
        const Json navigation = call("Page.navigate", {{"url", address}});
        if (navigation.contains("errorText")) {
            throw std::runtime_error(address + ": " + navigation.dump());
        }
        while (loaded_ != navigation.at("loaderId")) {
            receive();
        }
    }

    void note_request(const std::string& url) {
        if (std::ranges::any_of(allowed_, [&url](const std::string& prefix) { return url.starts_with(prefix); })) {
            requests_.push_back(url);
        } else if (url != address_ && !url.starts_with("data:") && !url.starts_with("blob:")) {
            faults_.push_back("A request for " + url);
        }
    }

    void start() {
        std::array<int, 2> ends{};
        if (mkdtemp(profile_.data()) == nullptr ||
            socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
            throw std::runtime_error("cannot prepare for Chromium");
        }
        const char* chosen = std::getenv("SITEHAZARD_CHROMIUM");
        std::vector<std::string> words{chosen != nullptr ? chosen : "chromium",
                                       "--headless",
                                       "--disable-gpu",
                                       "--disable-quic",
                                       "--no-first-run",
                                       "--disable-background-networking",
                                       "--disable-component-update",
                                       "--disable-sync",
                                       "--disable-dev-shm-usage",
                                       "--no-proxy-server",
                                       "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                                       "--remote-debugging-pipe",
                                       "--user-data-dir=" + profile_};
        if (geteuid() == 0) {
            words.emplace_back("--no-sandbox"); // it will not start as root with one
        }
        std::vector<char*> argv;
        argv.reserve(words.size() + 1);
        for (std::string& word : words) {
            argv.push_back(word.data());
        }
        argv.push_back(nullptr);
        process_ = fork();
        if (process_ == 0) {
            setpgid(0, 0);
            const int own = fcntl(ends[1], F_DUPFD_CLOEXEC, 10);
            const int nowhere = ::open("/dev/null", O_WRONLY | O_CLOEXEC);
            if (dup2(nowhere, 1) >= 0 && dup2(nowhere, 2) >= 0 && dup2(own, 3) >= 0 && dup2(own, 4) >= 0) {
                execvp(argv[0], argv.data());
            }
            _exit(127);
        }
        close(ends[1]);
        pipe_ = ends[0];
        if (process_ < 0) {
            throw std::runtime_error("cannot start Chromium");
        }
    }

    Json receive() {
        constexpr int patience = 240'000; // ms; only a hung browser takes so long
        while (heard_.find('\0') == std::string::npos) {
            pollfd waiting{pipe_, POLLIN, 0};
            std::array<char, 1 << 16> bytes{};
            const ssize_t size = poll(&waiting, 1, patience) > 0 ? read(pipe_, bytes.data(), bytes.size()) : 0;
            if (size <= 0) {
                throw std::runtime_error("Chromium does not answer. Install it, or set SITEHAZARD_CHROMIUM.");
            }
            heard_.append(bytes.data(), size);
        }
        Json message = Json::parse(heard_.c_str());
        heard_.erase(0, heard_.find('\0') + 1);
        const std::string event = message.value("method", "");
        if (event == "Page.lifecycleEvent" && message["params"]["name"] == "load") {
            loaded_ = message["params"]["loaderId"];
        } else if (event == "Network.requestWillBeSent") {
            note_request(message["params"]["request"]["url"]);
        } else if (event == "Browser.downloadProgress" && message["params"]["state"] != "inProgress") {
            downloaded_ = message["params"]["guid"];
        } else if (event == "Runtime.exceptionThrown" || event == "Runtime.consoleAPICalled" ||
                   event == "Log.entryAdded") {
            faults_.push_back(message.dump());
        }
        return message;
    }

    std::string profile_;
    pid_t process_ = 0;
    int pipe_ = -1;
    int last_id_ = 0;
    std::string session_;
    std::string heard_;
    std::string address_;
    Json loaded_;            ///< the id of the last page that loaded
    std::string downloaded_; ///< the name of the last file
    std::vector<std::string> allowed_;
    std::vector<std::string> requests_;
    std::vector<std::string> faults_;
};

} // namespace sitehazard::testing
