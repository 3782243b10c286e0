#include "base/error.hpp"
#include "base/files/staged_output.hpp"
#include "support/workspace.hpp"

#include <sys/stat.h>

#include <fstream>

namespace sitehazard::testing {
namespace {

namespace fs = std::filesystem;

using StagedOutputs = Workspace;

TEST_F(StagedOutputs, AFileAppearsOnlyWhenPublished) {
    {
        const StagedOutput abandoned(path("page.html"), false);
        abandoned.write(abandoned.staged(), "half");
    }
    EXPECT_THAT(files(), ElementsAre());
    StagedOutput late(path("page.html"), false);
    late.write(late.staged(), "late");
    publish_text(path("page.html"), "first", false);
    EXPECT_THROW(late.publish(), JobError);
    EXPECT_THROW(publish_text(path("page.html"), "second", true, {path("./page.html")}), JobError);
    EXPECT_EQ(read_file(path("page.html")), "first");
    publish_text(path("page.html"), "third", true);
    EXPECT_EQ(read_file(path("page.html")), "third");
}

TEST_F(StagedOutputs, AFolderKeepsTheUsersFilesAndItsInputs) {
    const auto publish = [&](const std::string& name, bool overwrite, const std::vector<std::string>& inputs = {}) {
        StagedOutput folder(path("maps/"), overwrite, inputs, StagedOutput::Kind::folder);
        folder.write(folder.staged() + "/" + name, name);
        folder.retire("a.tif");
        folder.publish();
    };
    fs::create_directory(path("maps"));
    publish("a.tif", false);
    EXPECT_THROW(publish("b.tif", false), JobError);
    EXPECT_THROW(publish("b.tif", true, {path("maps/a.tif")}), JobError);
    publish("b.tif", true);
    EXPECT_FALSE(fs::exists(path("maps/a.tif")));
    write("maps/project.qgz", "mine");
    publish("c.tif", true, {path("maps/project.qgz")});
    EXPECT_EQ(read_file(path("maps/project.qgz")) + read_file(path("maps/b.tif")) + read_file(path("maps/c.tif")),
              "mineb.tifc.tif");
    EXPECT_THAT(files(), ElementsAre("maps"));
    EXPECT_THROW(StagedOutput(path("maps"), true, {path("maps/c.tif")}, StagedOutput::Kind::dataset), JobError);
}

TEST_F(StagedOutputs, AFileThatWasNotRetiredIsTheUsers) {
    fs::create_directory(path("area"));
    write("area/earlier.tif", "ours");
    write("area/own.tif", "theirs");
    StagedOutput folder(path("area"), true, {}, StagedOutput::Kind::folder);
    folder.retire("earlier.tif");
    EXPECT_NO_THROW(folder.refuse_unless_retired({"earlier.tif", "new.tif"}));
    EXPECT_THROW(folder.refuse_unless_retired({"new.tif", "own.tif"}), JobError);
}

TEST_F(StagedOutputs, MovesCutShortByAKillAreCompletedByTheNextProgram) {
    // As a kill would leave it: a.dbf has been exchanged with the old one, and a.shp is still to come.
    fs::create_directories(path(".sitehazard-draft-killed/new"));
    const fs::path from = path(".sitehazard-draft-killed/new");
    write("a.dbf", "new table");
    write(".sitehazard-draft-killed/new/a.dbf", "old table");
    write(".sitehazard-draft-killed/new/a.shp", "new shapes");
    const auto inode = [](const fs::path& file) {
        struct stat status {};
        stat(file.c_str(), &status);
        return status.st_ino;
    };
    std::ofstream(path(".sitehazard-draft-killed/moves-1"))
        << inode(path("a.dbf")) << ' ' << from / "a.dbf" << ' ' << fs::path(path("a.dbf")) << '\n'
        << inode(from / "a.shp") << ' ' << from / "a.shp" << ' ' << fs::path(path("a.shp")) << '\n';
    publish_text(path("other.txt"), "", false);
    EXPECT_EQ(read_file(path("a.dbf")) + ", " + read_file(path("a.shp")), "new table, new shapes");
    EXPECT_THAT(files(), ElementsAre("a.dbf", "a.shp", "other.txt"));
}

TEST_F(StagedOutputs, NothingMovesIfOneFileCannot) {
    write("a.shp", "old");
    fs::create_directories(path("a.dbf/precious"));
    StagedOutput parts(path("a.shp"), true);
    parts.write(parts.staged(), "new");
    parts.write(fs::path(parts.staged()).replace_extension(".dbf"), "new");
    EXPECT_THROW(parts.publish(), RunError);
    EXPECT_EQ(read_file(path("a.shp")), "old");
    EXPECT_TRUE(fs::exists(path("a.dbf/precious")));
}

} // namespace
} // namespace sitehazard::testing
