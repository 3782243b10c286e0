#include "commands/site/statement_files.hpp"

#include "base/files/output_name.hpp"
#include "base/files/staged_output.hpp"
#include "base/text.hpp"
#include "commands/site/statements.hpp"
#include "report/style/wording.hpp"
#include "results/publishing/output.hpp"

namespace sitehazard {
namespace {

/// A statement can do without the job's own result, but not without one that was asked for.
std::optional<RunRecord> district_record(const Job& job, const std::string& asked, std::string& log) {
    if (!asked.empty()) {
        std::optional<RunRecord> record = RunRecord::parse(record_of(asked));
        if (!record) {
            throw JobError("--result: {} is not a result with its run record. Name one that run wrote.", quote(asked));
        }
        return record;
    }
    try {
        return RunRecord::parse(record_of(job.output));
    } catch (const Error& error) {
        log += fmt::format("The statement cites no run, since the job's result cannot be read: {}\n", error.what());
        return std::nullopt;
    }
}

} // namespace

SiteAnswer publish_statements(const Job& job, const SiteChoice& choice, const StatementOptions& options) {
    if (!choice.where) {
        refuse_unless_pdf(options.path);
    }
    StagedOutput output(options.path, options.overwrite, job.input_files(),
                        choice.where ? StagedOutput::Kind::folder : StagedOutput::Kind::file);
    SiteAnswer answer;
    const std::optional<RunRecord> district = district_record(job, options.result, answer.log);
    const Statements statements(job, district);
    if (district && statements.cited_run().empty()) {
        answer.log +=
            fmt::format("The statement cites no run: {} is not known to come of these settings, these data and "
                        "this program. Refresh it with run --refresh.\n",
                        shown_name(options.result.empty() ? job.output : options.result));
    }
    const SiteInquiry inquiry(job, choice);
    const std::vector<std::string> names = inquiry.file_names(".pdf");
    const auto write_statement = [&](std::size_t i, SiteReport report) {
        report.title_block = options.title_block;
        output.write(choice.where ? output.staged() + "/" + names[i] : output.staged(), statements.pdf(report));
    };
    inquiry.report_all(write_statement, options.threads);
    output.publish();
    // The page has no room for what concerns the job's files, so whoever issues it must hear that here.
    for (const std::vector<Notice>& notices : {inquiry.run().notices, statements.notices()}) {
        for (const Notice& notice : notices) {
            answer.log += fmt::format("Note: {}\n", without_secrets(notice.text));
        }
    }
    answer.log += fmt::format("Wrote {}{}\n", choice.where ? counted(inquiry.sites().size(), "statement") + " in " : "",
                              output.path());
    answer.any_failed = inquiry.any_failed();
    return answer;
}

} // namespace sitehazard
