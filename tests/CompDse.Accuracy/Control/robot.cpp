// Three ROS 1 nodes: a 50 Hz camera, a detector on every frame, and a 10 Hz planner that uses the newest detection.
// usage: robot camera|detector|planner [PERCENT OF THE USUAL WORK]
#include "control.h"

#include <ros/ros.h>
#include <std_msgs/Float64.h>

using Message = std_msgs::Float64;

static ros::SteadyTimer every(ros::NodeHandle &node, double seconds, std::function<void()> job)
{
    return node.createSteadyTimer(ros::WallDuration(seconds), [job](const ros::SteadyTimerEvent &) { job(); });
}

static ros::Subscriber listen(ros::NodeHandle &node, const char *topic, boost::function<void(const Message::ConstPtr &)> callback)
{
    return node.subscribe<Message>(topic, 1, callback, {}, ros::TransportHints().tcpNoDelay());
}

int main(int count, char **arguments)
{
    std::string role = arguments[1];
    if (count > 2)
        work_factor = atof(arguments[2]) / 100;

    ros::init(count, arguments, role, ros::init_options::NoRosout);
    ros::NodeHandle node;
    ros::Publisher output = node.advertise<Message>(role, 1);
    ros::Subscriber input;
    ros::SteadyTimer timer;
    double newest = 0;
    if (role == "camera") {
        timer = every(node, 0.02, [&] {
            Message frame;
            frame.data = now();
            work(2);
            output.publish(frame);
        });
    } else if (role == "detector") {
        input = listen(node, "camera", [&](const Message::ConstPtr &frame) {
            work(8);
            output.publish(*frame);
        });
    } else {
        input = listen(node, "detector", [&](const Message::ConstPtr &detection) { newest = detection->data; });
        timer = every(node, 0.1, [&] {
            if (newest == 0)
                return;
            work(15);
            note_output(newest);
        });
    }

    ros::SteadyTimer end = every(node, 5, [] { ros::requestShutdown(); });
    ros::spin();
    print_figures();
}
