#pragma once

#include <array>
#include <string>

namespace sitehazard {

/// Whose sheet it is, as typed. What is not given stays blank, to be filled in by hand.
struct TitleBlock {
    std::string job_number;
    std::string author;
    std::string checker;
    std::string date;
};

struct TitleBlockField {
    const char* key;    ///< in a case, and in JSON
    const char* option; ///< on the command line
    const char* label;
    std::string TitleBlock::*text;
};

inline constexpr std::array<TitleBlockField, 4> title_block_fields{
    {{"job_number", "--job-number", "Job number", &TitleBlock::job_number},
     {"author", "--author", "Author", &TitleBlock::author},
     {"checker", "--checker", "Checker", &TitleBlock::checker},
     {"date", "--date", "Date", &TitleBlock::date}}};

} // namespace sitehazard
