#include "ui/window/autosave.h"

#include <QDateTime>
#include <QDir>
#include <QSettings>
#include <QStandardPaths>
#include <QUuid>

#include "core/base/error.h"
#include "core/document/job_file.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {
namespace {

constexpr int kAutosaveMilliseconds = 1000;

// A copy is STEM.burin, with the job's name and own file in STEM.ini. Its window holds STEM.lock while it lives.
void removeCopy(const QString& stem) {
    for (const char* const ending : {".burin", ".ini"}) QFile::remove(stem + ending);
}

bool isAbandoned(const QString& stem) {
    QLockFile lock(stem + ".lock");
    lock.setStaleLockTime(0);  // Stale only when its process is gone, however old.
    return QFile::exists(stem + ".burin") && lock.tryLock();
}

}  // namespace

QString Autosave::folder() { return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery"; }

Autosave::Autosave(Session& session, FileCommands& files, QObject* parent)
    : QObject(parent),
      session_(session),
      files_(files),
      stem_(folder() + "/" + QUuid::createUuid().toString(QUuid::Id128)),
      lock_(stem_ + ".lock") {
    timer_.setSingleShot(true);
    connect(&timer_, &QTimer::timeout, this, [this] { write(); });
    session.document.jobChanged.listen(this, [this] {
        if (!session_.document.history().modified())
            removeCopy(stem_);
        else if (!timer_.isActive())
            timer_.start(kAutosaveMilliseconds);
    });
    offerRecovery();
}

Autosave::~Autosave() { removeCopy(stem_); }

void Autosave::write() {
    const Document& document = session_.document;
    if (!document.history().modified()) return;
    try {
        QDir().mkpath(folder());
        if (!lock_.isLocked()) lock_.tryLock();
        QSettings note(stem_ + ".ini", QSettings::IniFormat);
        note.setValue("name", jobName(document));
        note.setValue("file", qPath(document.file()));
        note.sync();
        saveJob(document.job(), pathOf(stem_ + ".burin"));
    } catch (const std::runtime_error& error) {
        if (!std::exchange(complained_, true))
            session_.notices.post(Notices::Recovery, {Tone::Warning, "Unsaved changes cannot be kept for recovery. " +
                                                                         qText(error.what())});
    }
}

void Autosave::offerRecovery() {
    session_.notices.dismiss(Notices::Recovery);
    for (const QFileInfo& copy : QDir(folder()).entryInfoList({"*.burin"}, QDir::Files, QDir::Time)) {
        const QString stem = copy.absolutePath() + "/" + copy.completeBaseName();
        if (stem == stem_ || !isAbandoned(stem)) continue;
        const QString name = QSettings(stem + ".ini", QSettings::IniFormat).value("name", "Untitled").toString();
        const auto discard = [this, stem] {
            removeCopy(stem);
            offerRecovery();
        };
        return session_.notices.post(
            Notices::Recovery, {Tone::Warning,
                                "Burin ended before the changes to “" + name + "” were saved. They were kept on " +
                                    copy.lastModified().toString("yyyy-MM-dd 'at' hh:mm") + ".",
                                "Recover", [this, stem] { recover(stem); }, "Discard", discard});
    }
}

void Autosave::recover(const QString& stem) {
    try {
        const Job job = loadJob(pathOf(stem + ".burin"));
        if (!files_.mayDropJob()) return;
        session_.document.open(job, pathOf(QSettings(stem + ".ini", QSettings::IniFormat).value("file").toString()));
        session_.document.markUnsaved();
    } catch (const InputError& error) {
        return session_.notices.problem(qText(error.what()));
    }
    write();
    if (!QFile::exists(stem_ + ".burin")) return;
    removeCopy(stem);
    offerRecovery();
}

}  // namespace burin::ui
