// burin-cad: turns STEP and IGES into triangles for burin and burin-cli. It alone links Open CASCADE.
#include <sys/prctl.h>

#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "app/cad/model.h"
#include "core/base/number.h"
#include "core/base/parallel.h"

int main(int count, char** words) {
    using namespace burin::cad;
    const double deviation = count == 4 ? burin::parseNumber(words[2]).value_or(0) : 0;
    if (deviation <= 0) {
        std::fputs("burin-cad is started by burin and burin-cli. To convert a part, use burin-cli convert.\n", stderr);
        return 2;
    }
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    openChannel();
    burin::limitThreads(std::atoi(words[3]));
    OSD::SetSignal(false);  // A fault in one entity then fails that entity, which is reported.
    try {
        OCC_CATCH_SIGNALS
        const char* const input = "/proc/self/fd/0";
        sendMeshes(std::string_view(words[1]) == "iges" ? readIges(input) : readStep(input), deviation);
        send(Message::End, {});
    } catch (const Standard_Failure& failure) {
        sendText(Message::Failure, std::string("Open CASCADE could not read it, and it may be damaged (") +
                                       failure.DynamicType()->Name() + ")");
    } catch (const std::bad_alloc&) {
        sendText(Message::Failure, "out of memory");
    } catch (const std::exception& error) {
        sendText(Message::Failure, error.what());
    }
    std::_Exit(0);  // Taking the model apart would only cost time.
}
