// Replays a workload in SimGrid: an actor for each process and a mailbox for each channel. SimGrid would share a host among
// all its actors, so a semaphore hands out the cores in turn. Prints the makespan, and the seconds that the simulation took.
#include <simgrid/s4u.hpp>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <unordered_map>

namespace sg = simgrid::s4u;

// A wait and what follows are each C for a channel, T for a timer or N for nothing, with its number.
struct Step {
    char wait, then;
    int waitIndex, thenIndex;
    double cycles, amount;
};

static std::unordered_map<int, sg::Mailbox *> mailboxes;
static std::unordered_map<int, double> timers;

static void replay(const std::vector<Step> &steps, sg::SemaphorePtr cores)
{
    static int payload;
    for (const Step &step : steps) {
        if (step.wait == 'C')
            mailboxes[step.waitIndex]->set_receiver(sg::Actor::self());
    }
    cores->acquire();
    for (const Step &step : steps) {
        bool blocks = step.wait == 'C' ? !mailboxes[step.waitIndex]->ready() : step.wait == 'T' && timers[step.waitIndex] > sg::Engine::get_clock();
        if (blocks)
            cores->release();
        if (step.wait == 'C')
            mailboxes[step.waitIndex]->get<int>();
        else if (blocks)
            sg::this_actor::sleep_until(timers[step.waitIndex]);
        if (blocks)
            cores->acquire();
        sg::this_actor::execute(step.cycles);
        if (step.then == 'C')
            mailboxes[step.thenIndex]->put_init(&payload, static_cast<uint64_t>(step.amount))->detach();
        else if (step.then == 'T')
            timers[step.thenIndex] = sg::Engine::get_clock() + step.amount;
    }
    cores->release();
    for (const Step &step : steps) {
        if (step.wait == 'C')
            mailboxes[step.waitIndex]->set_receiver(nullptr);
    }
}

int main(int argc, char **argv)
{
    sg::Engine engine(&argc, argv);
    for (const char *setting : {"network/model:CM02", "network/crosstraffic:0", "network/TCP-gamma:0", "network/loopback-bw:1e15"})
        sg::Engine::set_config(setting);

    std::ifstream input(argv[1]);
    size_t count, host;
    double delay;
    input >> count >> delay;
    sg::NetZone *zone = sg::create_full_zone("system");
    std::vector<sg::Host *> hosts;
    std::vector<sg::SemaphorePtr> cores;
    while (hosts.size() < count) {
        int number;
        double hertz;
        input >> number >> hertz;
        sg::Host *next = zone->create_host("h" + std::to_string(hosts.size()), hertz)->set_core_count(number)->seal();
        for (sg::Host *other : hosts) {
            sg::Link *link = zone->create_link(other->get_name() + next->get_name(), 1e15)->set_latency(delay)->seal();
            zone->add_route(other->get_netpoint(), next->get_netpoint(), nullptr, nullptr, {sg::LinkInRoute(link)}, true);
        }
        hosts.push_back(next);
        cores.push_back(sg::Semaphore::create(number));
    }
    zone->seal();

    while (input >> host >> count) {
        std::vector<Step> steps(count);
        for (Step &step : steps) {
            input >> step.wait >> step.waitIndex >> step.cycles >> step.then >> step.thenIndex >> step.amount;
            if (step.then == 'C')
                mailboxes[step.thenIndex] = sg::Mailbox::by_name(std::to_string(step.thenIndex));
        }
        sg::Actor::create("process", hosts[host], replay, std::move(steps), cores[host]);
    }

    auto start = std::chrono::steady_clock::now();
    engine.run();
    std::printf("%.9f %.6f", sg::Engine::get_clock(), std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
