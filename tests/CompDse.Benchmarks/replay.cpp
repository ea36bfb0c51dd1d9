// Replays a workload in SimGrid, with an actor for each process and a mailbox for each channel. SimGrid would share a
// host among all its actors, so a semaphore hands out the cores in turn. The program prints the makespan, and the
// seconds that the simulation took.
//
// The input file has these lines:
//   HOSTS DELAY                                    once, with the switch's delay in seconds
//   CORES HERTZ                                    for each host
//   HOST STEPS                                     for each process, followed by its steps
//   WAIT WAIT_INDEX CYCLES THEN THEN_INDEX AMOUNT  for each step
#include <simgrid/s4u.hpp>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <unordered_map>

namespace sg = simgrid::s4u;

// These letters say what a step waits for, and what it does after its cycles. N stands for nothing.
static const char CHANNEL = 'C';
static const char TIMER = 'T';

// In bytes a second, this is so much that the size of a message does not matter.
static const double UNLIMITED_BANDWIDTH = 1e15;

// A step is an optional wait, a burst of cycles, and then an optional write to a channel or setting of a timer.
struct Step {
    char wait;
    char then;
    int waitIndex;
    int thenIndex;
    double cycles;
    double amount; // The bytes of the written message, or the seconds of the timer.
};

struct Host {
    sg::Host *machine;
    sg::SemaphorePtr freeCores;
};

static std::unordered_map<int, sg::Mailbox *> mailboxes;
static std::unordered_map<int, double> timerExpiries;

static bool mustBlock(const Step &step)
{
    if (step.wait == CHANNEL)
        return !mailboxes[step.waitIndex]->ready();
    return step.wait == TIMER && timerExpiries[step.waitIndex] > sg::Engine::get_clock();
}

// A process gives up its core only while it blocks.
static void waitBefore(const Step &step, const sg::SemaphorePtr &freeCores)
{
    bool blocks = mustBlock(step);
    if (blocks)
        freeCores->release();

    if (step.wait == CHANNEL)
        mailboxes[step.waitIndex]->get<int>();
    else if (blocks)
        sg::this_actor::sleep_until(timerExpiries[step.waitIndex]);

    if (blocks)
        freeCores->acquire();
}

static void writeOrSetTimer(const Step &step)
{
    static int payload;
    if (step.then == CHANNEL)
        mailboxes[step.thenIndex]->put_init(&payload, static_cast<uint64_t>(step.amount))->detach();
    else if (step.then == TIMER)
        timerExpiries[step.thenIndex] = sg::Engine::get_clock() + step.amount;
}

// With a permanent receiver, a message starts to travel when it is sent, and not only when it is waited for.
static void setReceiver(const std::vector<Step> &steps, const sg::ActorPtr &receiver)
{
    for (const Step &step : steps) {
        if (step.wait == CHANNEL)
            mailboxes[step.waitIndex]->set_receiver(receiver);
    }
}

static void replay(const std::vector<Step> &steps, sg::SemaphorePtr freeCores)
{
    setReceiver(steps, sg::Actor::self());
    freeCores->acquire();
    for (const Step &step : steps) {
        waitBefore(step, freeCores);
        sg::this_actor::execute(step.cycles);
        writeOrSetTimer(step);
    }
    freeCores->release();
    setReceiver(steps, nullptr);
}

// Every pair of hosts gets a link of its own, with the switch's delay.
static std::vector<Host> readHosts(std::istream &input)
{
    size_t hostCount;
    double delay;
    input >> hostCount >> delay;

    sg::NetZone *zone = sg::create_full_zone("system");
    std::vector<Host> hosts;
    while (hosts.size() < hostCount) {
        int cores;
        double hertz;
        input >> cores >> hertz;

        std::string name = "h" + std::to_string(hosts.size());
        sg::Host *machine = zone->create_host(name, hertz)->set_core_count(cores)->seal();
        for (const Host &other : hosts) {
            std::string linkName = other.machine->get_name() + name;
            sg::Link *link = zone->create_link(linkName, UNLIMITED_BANDWIDTH)->set_latency(delay)->seal();
            const bool symmetrical = true;
            zone->add_route(other.machine->get_netpoint(), machine->get_netpoint(), nullptr, nullptr,
                            {sg::LinkInRoute(link)}, symmetrical);
        }
        hosts.push_back({machine, sg::Semaphore::create(cores)});
    }
    zone->seal();
    return hosts;
}

static void readProcesses(std::istream &input, const std::vector<Host> &hosts)
{
    size_t hostIndex;
    size_t stepCount;
    while (input >> hostIndex >> stepCount) {
        std::vector<Step> steps(stepCount);
        for (Step &step : steps) {
            input >> step.wait >> step.waitIndex >> step.cycles >> step.then >> step.thenIndex >> step.amount;
            if (step.then == CHANNEL)
                mailboxes[step.thenIndex] = sg::Mailbox::by_name(std::to_string(step.thenIndex));
        }

        const Host &host = hosts[hostIndex];
        sg::Actor::create("process", host.machine, replay, std::move(steps), host.freeCores);
    }
}

int main(int argc, char **argv)
{
    sg::Engine engine(&argc, argv);

    // These settings make a message take only its link's latency, with none of TCP's effects.
    sg::Engine::set_config("network/model:CM02");
    sg::Engine::set_config("network/crosstraffic:0");
    sg::Engine::set_config("network/TCP-gamma:0");
    sg::Engine::set_config("network/loopback-bw:1e15");

    std::ifstream input(argv[1]);
    std::vector<Host> hosts = readHosts(input);
    readProcesses(input, hosts);

    auto start = std::chrono::steady_clock::now();
    engine.run();
    std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    std::printf("%.9f %.6f", sg::Engine::get_clock(), elapsed.count());
}
