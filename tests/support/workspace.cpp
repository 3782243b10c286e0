#include "support/workspace.hpp"

#include "model/geometry/direction.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace sitehazard::testing {

namespace fs = std::filesystem;

std::string read_file(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

std::string project_path(const std::string& relative) {
    return SITEHAZARD_ROOT "/" + relative;
}

std::vector<TableRow> published_table(const std::string& name) {
    return parse_table(read_file(project_path("tests/data/" + name)));
}

std::string real_data(const std::string& relative) {
    return project_path("../shared/data/" + relative);
}

bool has_real_data() {
    return fs::exists(real_data("districts"));
}

std::string column(const std::string& name, std::size_t direction) {
    return name + "_" + std::string(direction_suffixes[direction % direction_count]);
}

Workspace::Workspace() : folder_(fs::temp_directory_path() / "sitehazard-test-XXXXXX") {
    if (mkdtemp(folder_.data()) == nullptr) {
        throw std::runtime_error("cannot make " + folder_);
    }
}

Workspace::~Workspace() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

void Workspace::write(const std::string& name, const std::string& text) const {
    std::ofstream(path(name), std::ios::binary) << text;
}

std::vector<std::string> Workspace::files() const {
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
        names.push_back(entry.path().filename());
    }
    std::sort(names.begin(), names.end());
    return names;
}

int Workspace::start(const std::vector<std::string>& arguments, std::size_t file_limit) const {
    std::vector<std::string> words{SITEHAZARD_PROGRAM};
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::vector<char*> argv(words.size() + 1);
    std::transform(words.begin(), words.end(), argv.begin(), [](std::string& word) { return word.data(); });
    // The tester's own cache folder is left alone.
    std::vector<std::string> variables{"XDG_CACHE_HOME=" + path(".cache")};
    for (char** variable = environ; *variable != nullptr; ++variable) {
        variables.emplace_back(*variable);
    }
    std::vector<char*> environment(variables.size() + 1);
    std::transform(variables.begin(), variables.end(), environment.begin(),
                   [](std::string& one) { return one.data(); });
    const int log = open(path("log").c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    const pid_t process = fork();
    if (process == 0) {
        const rlimit limit{file_limit, file_limit};
        std::signal(SIGINT, SIG_DFL); // a shell's background jobs inherit it ignored
        if (chdir(folder_.c_str()) == 0 && dup2(log, 1) >= 0 && dup2(log, 2) >= 0 &&
            (file_limit == 0 || setrlimit(RLIMIT_FSIZE, &limit) == 0)) {
            execve(argv[0], argv.data(), environment.data());
        }
        _exit(127);
    }
    close(log);
    return process;
}

Outcome Workspace::finish(int process) const {
    int status = 0;
    waitpid(process, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(path("log"))};
}

Outcome Workspace::run(const std::string& job, std::vector<std::string> arguments) {
    write("job.toml", job);
    arguments.insert(arguments.begin(), {"run", "job.toml", "--output", "out.gpkg", "--overwrite"});
    Outcome outcome = program(arguments);
    last_log = outcome.log;
    return outcome;
}

std::vector<Row> Workspace::screen(const std::string& job, const std::vector<std::string>& arguments, int code) {
    if (const Outcome outcome = run(job, arguments); outcome.code != code) {
        throw std::runtime_error("exit code " + std::to_string(outcome.code) + ":\n" + outcome.log);
    }
    return read_table(path("out.gpkg")).rows;
}

Row Workspace::screen_one(const std::string& job, const std::vector<std::string>& arguments) {
    const std::vector<Row> rows = screen(job, arguments);
    EXPECT_EQ(rows.size(), 1U);
    return rows.at(0);
}

std::string Workspace::refusal(const std::string& job, int code, const std::vector<std::string>& arguments) {
    const Outcome outcome = run(job, arguments);
    EXPECT_EQ(outcome.code, code) << outcome.log;
    return outcome.log;
}

std::string Workspace::at(double longitude, double latitude) const {
    write("site.csv", "longitude,latitude\n" + std::to_string(longitude) + "," + std::to_string(latitude) + "\n");
    return "[sites]\npath = 'site.csv'\n";
}

std::string Workspace::points(const std::vector<Point>& offsets) const {
    FeatureFile file(path("sites.gpkg"), 2193, {});
    for (const Point offset : offsets) {
        file.add(point_wkt(home + offset));
    }
    return "[sites]\npath = 'sites.gpkg'\n";
}

std::string Workspace::ground(const std::function<double(Point)>& height, double reach) const {
    write_raster(path("ground.tif"), {Box{home, home}.grown({reach, reach})},
                 [&](Point p) { return height(p - home); });
    return "[layers.elevation]\npath = 'ground.tif'\n";
}

std::string Workspace::level_ground() const {
    return ground([](Point) { return 20.0; });
}

std::string Workspace::cover(const std::function<double(Point)>& code, double cell) const {
    write_raster(path("cover.tif"),
                 {.box = Box{home, home}.grown({1500, 1500}), .cell = cell, .type = "Byte", .nodata = 0},
                 [&](Point p) { return code(p - home); });
    return "[layers.land_cover]\npath = 'cover.tif'\nscheme = 'worldcover'\n";
}

std::string Workspace::grass() const {
    return cover([](Point) { return 30.0; });
}

} // namespace sitehazard::testing
