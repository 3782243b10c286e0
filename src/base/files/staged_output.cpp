#include "base/files/staged_output.hpp"

#include "base/error.hpp"
#include "base/files/output_name.hpp"
#include "base/files/rename_journal.hpp"
#include "base/files/stand_in.hpp"
#include "base/text.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <map>

namespace sitehazard {
namespace {

namespace fs = std::filesystem;

/// Programs take turns in a folder, so that none clears a staging folder that another has made and not yet locked, and
/// two do not both find one name free.
FileLock take_turn(const fs::path& folder) {
    return {folder / "", FileLock::IfHeld::wait};
}

void clear_abandoned_staging(const fs::path& folder) {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        if (!entry.path().filename().string().starts_with(staging_prefix)) {
            continue;
        }
        if (const FileLock lock(entry.path() / "", FileLock::IfHeld::give_up); lock.is_ours()) {
            RenameJournal::resume(entry.path());
            fs::remove_all(entry.path(), ignored);
        }
    }
}

/// What a folder holds, besides our own hidden files.
std::set<std::string> names_in_folder(const fs::path& folder) {
    std::set<std::string> names;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        if (std::string name = entry.path().filename(); !name.starts_with(".sitehazard-")) {
            names.insert(std::move(name));
        }
    }
    return names;
}

/// Absolute, and without the slash that may end a folder's name.
fs::path output_as_named(const std::string& given, StagedOutput::Kind kind) {
    if (given.empty()) {
        throw JobError("the output has no name. Give one with --output.");
    }
    if (is_postgis(given) || given.find("://") != std::string::npos) {
        throw JobError("{} is an address, and this output is a file or a folder. Give it a path.", shown_name(given));
    }
    const fs::path path = fs::absolute(given);
    return kind == StagedOutput::Kind::file || path.has_filename() ? path : path.parent_path();
}

void refuse_special_file(const fs::path& path) {
    if (std::error_code ignored; fs::is_other(path, ignored)) {
        throw JobError("{} is a pipe or a device, and an output is written whole. Name a file.", path.string());
    }
}

/// The files of a dataset have names that mean nothing, so any old one stands for a namesake that is absent.
void copy_dataset_access(const fs::path& old, const fs::path& staged) {
    std::error_code ignored;
    const auto model = std::find_if(fs::directory_iterator(old, ignored), {},
                                    [](const fs::directory_entry& entry) { return entry.is_regular_file(); });
    if (model == fs::directory_iterator()) {
        return;
    }
    for (const fs::directory_entry& entry : fs::directory_iterator(staged)) {
        const fs::path namesake = old / entry.path().filename();
        copy_access(fs::exists(namesake, ignored) ? namesake : model->path(), entry.path());
    }
}

} // namespace

std::string StagedOutput::target_of(const std::string& path, Kind kind) {
    const fs::path target = follow_links(output_as_named(path, kind));
    if (kind == Kind::file) {
        return target;
    }
    std::error_code error;
    const fs::path folder = fs::weakly_canonical(target, error);
    if (error) {
        fail_to_write(path, error.value());
    }
    return folder.has_filename() ? folder : folder.parent_path();
}

StagedOutput::StagedOutput(const std::string& path, bool overwrite, std::vector<std::string> inputs, Kind kind)
    : link_(output_as_named(path, kind)), path_(target_of(path, kind)), overwrite_(overwrite),
      inputs_(std::move(inputs)), kind_(kind) {
    refuse_special_file(link_);
    std::error_code error;
    if (!fs::is_symlink(link_, error)) {
        link_.clear();
    }
    if (kind_ != Kind::folder) {
        refuse_to_lose(path_);
    }
    if (kind_ == Kind::file && (!path_.has_filename() || fs::is_directory(path_, error))) {
        throw JobError("{} is a folder. Give the output a file's name.", path);
    }
    if (kind_ != Kind::file && fs::exists(path_, error) && !fs::is_directory(path_, error)) {
        throw JobError("{} is a file, and this output is a folder. Choose another name.", path);
    }
    const fs::path parent = must_keep_folder() ? path_ : path_.parent_path();
    fs::create_directories(parent, error);
    check(error.value());
    if (kind_ == Kind::folder && parent != path_ && fs::exists(path_, error)) {
        const FileLock turn = take_turn(path_);
        clear_abandoned_staging(path_);
    }
    const FileLock turn = take_turn(parent);
    clear_abandoned_staging(parent);
    refuse_to_replace();
    make_folder(parent);
}

StagedOutput::~StagedOutput() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

void StagedOutput::make_folder(const fs::path& parent) {
    std::string name = parent / fmt::format("{}XXXXXX", staging_prefix);
    check(mkdtemp(name.data()) != nullptr ? 0 : errno);
    folder_ = name;
    std::error_code error;
    fs::create_directories(kind_ == Kind::folder ? fs::path(staged()) : folder_ / "new", error);
    check(error.value());
    if (kind_ == Kind::folder) { // so that its files inherit the group and access list that they would there
        copy_access(path_, staged());
        fs::permissions(staged(), fs::perms::owner_all, fs::perm_options::add, error);
    }
    lock_ = FileLock(folder_ / "", FileLock::IfHeld::give_up);
}

fs::path StagedOutput::place() const {
    return kind_ == Kind::folder ? path_ : path_.parent_path();
}

/// The current folder, a mounted one, and one whose parent is closed to us can only be filled, not swapped.
bool StagedOutput::must_keep_folder() const {
    struct stat own {};
    struct stat parent {};
    std::error_code ignored;
    return kind_ == Kind::folder && stat(path_.c_str(), &own) == 0 &&
           (stat(path_.parent_path().c_str(), &parent) != 0 || own.st_dev != parent.st_dev ||
            access(path_.parent_path().c_str(), W_OK) != 0 || fs::equivalent(path_, ".", ignored));
}

void StagedOutput::check(int error) const {
    if (error != 0) {
        fail_to_write(path_, error);
    }
}

void StagedOutput::refuse_to_replace() const {
    std::error_code ignored;
    if (!overwrite_ && (kind_ == Kind::folder ? !names_in_folder(path_).empty() : fs::exists(path_, ignored))) {
        throw JobError("{} already exists. Add --overwrite to replace it, or choose another with --output.", path());
    }
}

void StagedOutput::refuse_to_lose(const fs::path& path) const {
    std::error_code ignored;
    if (!fs::exists(path, ignored)) {
        return;
    }
    const std::string inside = fs::is_directory(path, ignored) ? fs::weakly_canonical(path, ignored) / "" : "";
    for (const std::string& input : inputs_) {
        if (fs::equivalent(path, input, ignored) ||
            (!inside.empty() && fs::weakly_canonical(input, ignored).string().starts_with(inside))) {
            throw JobError("{} is one of the job's inputs, and would be lost. Choose another output.", path.string());
        }
    }
}

void StagedOutput::retire(const std::string& name) {
    refuse_to_lose(place() / name);
    if (std::error_code ignored; !fs::is_directory(place() / name, ignored)) {
        retired_.insert(name);
    }
}

void StagedOutput::refuse_unless_retired(const std::vector<std::string>& names) const {
    for (const std::string& name : names) {
        if (std::error_code ignored; !retired_.contains(name) && fs::exists(place() / name, ignored)) {
            throw JobError("{} did not come from an earlier run of this command, and would be replaced. Move it, and "
                           "run the same command again.",
                           (place() / name).string());
        }
    }
}

void StagedOutput::write(const std::string& staged_path, std::string_view text) const {
    write_file(staged_path, text, path_);
}

fs::path StagedOutput::beside_link(const std::string& name) const {
    const std::string main = path_.filename();
    const std::string stem = path_.stem();
    if (link_.empty() || name == main || !name.starts_with(stem)) {
        return {};
    }
    const bool describes = name.starts_with(main);
    const fs::path twin = link_.parent_path() / (describes ? link_.filename().string() + name.substr(main.size())
                                                           : link_.stem().string() + name.substr(stem.size()));
    std::error_code ignored;
    const bool same = fs::weakly_canonical(follow_links(twin), ignored) ==
                      fs::weakly_canonical(follow_links(path_.parent_path() / name), ignored);
    return !same && (describes || fs::exists(twin, ignored)) ? twin : fs::path();
}

fs::path StagedOutput::prepare(RenameJournal& moves, const fs::path& from, const fs::path& name) const {
    refuse_special_file(name);
    fs::path to = follow_links(name);
    refuse_to_lose(to);
    std::error_code ignored;
    check(fs::is_directory(to, ignored) && !fs::is_directory(from, ignored) ? EISDIR : 0);
    if (fs::is_directory(from, ignored)) {
        copy_dataset_access(to, from);
    }
    if (fs::exists(to, ignored)) {
        copy_access(to, from);
    } else if (kind_ != Kind::folder && from != staged()) {
        copy_access(fs::exists(path_, ignored) ? path() : staged(), from);
    }
    if (fs::is_regular_file(from, ignored)) {
        moves.keep_hard_links(to, fs::file_size(from));
    }
    return to;
}

void StagedOutput::place_beside(RenameJournal& moves, const std::string& name) const {
    const fs::path from = folder_ / "new" / name;
    moves.place(from, prepare(moves, from, path_.parent_path() / name));
    if (const fs::path twin = beside_link(name); !twin.empty()) {
        const fs::path copy = folder_ / ("twin-" + name);
        std::error_code error;
        fs::copy_file(from, copy, error);
        check(error ? error.value() : sync_to_disk(copy));
        moves.place(copy, prepare(moves, copy, twin));
    }
}

void StagedOutput::retire_beside(RenameJournal& moves, const std::string& name) const {
    for (const fs::path& path : {path_.parent_path() / name, beside_link(name)}) {
        if (std::error_code ignored; fs::is_regular_file(path, ignored)) {
            refuse_to_lose(path);
            moves.remove(path);
        }
    }
}

void StagedOutput::publish_file(RenameJournal& moves) const {
    const std::set<std::string> written = names_in_folder(folder_ / "new");
    const std::string main = path_.filename();
    // The main file is away while its parts change, so that no reader meets a mixture. What describes it comes last.
    const auto describes = [&main](const std::string& name) {
        return name.starts_with(main + ".") || name.ends_with(".qml") || name.ends_with(".qmd") ||
               name.ends_with(".sld");
    };
    const auto is_part = [&](const std::string& name) { return name != main && !describes(name); };
    if (std::any_of(written.begin(), written.end(), is_part)) {
        moves.remove(path_);
    }
    const auto change = [&](const auto& is_due) {
        for (const std::string& name : retired_) {
            if (is_due(name) && !written.contains(name)) {
                retire_beside(moves, name);
            }
        }
        for (const std::string& name : written) {
            if (is_due(name)) {
                place_beside(moves, name);
            }
        }
    };
    change(is_part);
    if (written.contains(main)) {
        place_beside(moves, main);
    }
    change(describes);
    check(moves.commit());
}

void StagedOutput::publish_folder(RenameJournal& moves) const {
    const fs::path from = staged();
    const std::set<std::string> written = names_in_folder(from);
    std::map<std::string, fs::path> places;
    for (const std::string& name : written) {
        places[name] = prepare(moves, from / name, path_ / name);
    }
    std::error_code ignored;
    const bool is_new = !fs::exists(path_, ignored);
    const StandIn stand_in(path_, from, written, retired_);
    const bool at_once = is_new || (!must_keep_folder() && stand_in.prepare());
    if (at_once) {
        moves.place(from, path_);
    } else {
        // All the old files leave before a new one comes, so a reader may miss some but meets no mixture.
        for (const std::string& name : retired_) {
            if (!written.contains(name)) {
                moves.remove(path_ / name);
            }
        }
        for (const auto& place : places) {
            moves.remove(place.second);
        }
        for (const auto& [name, to] : places) {
            moves.place(from / name, to);
        }
    }
    for (const std::string& name : names_in_folder(folder_ / "new")) {
        if (name != path_.filename()) {
            place_beside(moves, name);
        }
    }
    check(moves.commit());
    if (at_once && !is_new) {
        stand_in.step_down();
    }
}

void StagedOutput::publish() {
    check(sync_to_disk(folder_ / "new"));
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder_ / "new")) {
        check(sync_to_disk(entry.path()));
    }
    const FileLock turn = take_turn(folder_.parent_path());
    refuse_to_replace();
    RenameJournal moves(folder_);
    if (kind_ == Kind::folder) {
        publish_folder(moves);
    } else {
        publish_file(moves);
    }
}

void publish_text(const std::string& path, std::string_view text, bool overwrite,
                  const std::vector<std::string>& inputs) {
    StagedOutput file(path, overwrite, inputs);
    file.write(file.staged(), text);
    file.publish();
}

} // namespace sitehazard
