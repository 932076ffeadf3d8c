#include "ui/window/file_watch.h"

#include <QTimer>
#include <utility>

#include "core/document/keys.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {

// By looking rather than by notification, which network folders lack and a save by renaming escapes.
void watchPartFile(Session& session, QObject* owner) {
    struct Looks {
        std::string path, known, last;
    };
    const auto looks = std::make_shared<Looks>();
    const auto adopt = [&session, looks](bool anyway) {
        const std::string path = textOf(session.job().part.get("file"));
        if (anyway || path != looks->path) *looks = {path, valueKey(session.job().part, "file"), ""};
    };
    auto* timer = new QTimer(owner);
    session.document.opened.listen(timer, [adopt] { adopt(true); });
    session.document.jobChanged.listen(timer, [adopt] { adopt(false); });
    QObject::connect(timer, &QTimer::timeout, timer, [&session, looks] {
        if (looks->path.empty() || session.job().part.isSet("compound")) return;
        const std::string now = valueKey(session.job().part, "file");
        if (std::exchange(looks->last, now) != now || now == looks->known || session.background.busy(Task::Load))
            return;
        looks->known = now;
        session.document.noticeChangedFiles();
        std::error_code gone;
        if (!std::filesystem::exists(looks->path, gone)) return;  // Loading says so.
        const QString name = qPath(std::filesystem::path(looks->path).filename());
        session.notices.post(Notices::Outcome, {Tone::Note, name + " changed on disk, and is read again."});
    });
    timer->start(500);
}

}  // namespace burin::ui
