namespace CompDse.Tests;

/// <summary>
/// Small BTF traces. Their times are microseconds, and their cores have 1 MHz, so that a cycle is 1 µs.
/// </summary>
internal static class BtfSamples
{
    public const string Header = """
        #version 2.2.0
        #timeScale us
        0,Core_0,0,C,Core_0,0,set_frequency,1000000

        """;

    /// <summary>
    /// 'fast' has a period of 100 and preempts 'slow', except while 'slow' holds a semaphore from 190 to 230. On its
    /// way, 'slow' activates 'log' on the other core.
    /// </summary>
    public const string Jobs =
        Header
        + """
            0,Core_1,0,C,Core_1,0,set_frequency,1000000
            0,Alarm,0,T,fast,0,activate
            0,Core_0,0,T,fast,0,start
            10,Core_0,0,T,fast,0,terminate
            50,Boot,0,T,slow,0,activate
            50,Core_0,0,T,slow,0,start
            70,slow,0,STI,Wake_log,0,trigger
            70,Wake_log,0,T,log,0,activate
            70,Core_1,0,T,log,0,start
            75,Core_1,0,T,log,0,terminate
            100,Alarm,1,T,fast,1,activate
            100,Core_0,0,T,slow,0,preempt
            100,Core_0,0,T,fast,1,start
            120,Core_0,0,T,fast,1,terminate
            120,Core_0,0,T,slow,0,resume
            190,slow,0,SEM,data,0,requestsemaphore
            200,Alarm,2,T,fast,2,activate
            230,slow,0,SEM,data,0,released
            230,Core_0,0,T,slow,0,preempt
            230,Core_0,0,T,fast,2,start
            240,Core_0,0,T,fast,2,terminate
            240,Core_0,0,T,slow,0,resume
            260,Core_0,0,T,slow,0,terminate
            290,SIM,-1,STI,End,0,trigger

            """;

    public const string Numeric = """
        #version 2.1.5
        #timescale ms
        #typeTable
        #-0 T
        #entityTable
        #-0 control
        #-1 Core_0
        #entityTypeTable
        #-T control
        #entityMapping 2 Alarm
        5,2,0,0,0,0,activate
        5,1,0,0,0,0,start
        8,1,0,0,0,0,terminate
        9,2,1,0,0,1,activate

        """;

    /// <summary>
    /// As the FreeRTOS trace logger writes it. 'main' creates two workers and waits for a message from each. The first
    /// works for 100 and the second for 200. Then 'main' works for 10, sleeps for 500 until a tick, and works for 50.
    /// </summary>
    public const string Switches =
        Header
        + """
            0,Core_0,0,T,[0/0001]main,0,preempt,create pri:4
            0,Core_0,0,T,[0/0002]IDLE,0,preempt,create pri:0
            0,[0/0000],0,T,[0/0001]main,0,resume,
            10,Core_0,0,STI,queue,0,trigger,create 0x100
            20,Core_0,0,T,[0/0003]worker,0,preempt,create pri:3
            20,Core_0,0,T,[0/0004]worker,0,preempt,create pri:2
            20,Core_0,0,T,[0/0001]main,0,preempt,
            20,[0/0001]main,0,T,[0/0003]worker,0,resume,
            120,Core_0,0,STI,queue,0,trigger,send 0x100
            120,Core_0,0,T,[0/0003]worker,0,preempt,
            120,[0/0003]worker,0,T,[0/0001]main,0,resume,
            125,Core_0,0,STI,queue,0,trigger,recv 0x100
            130,Core_0,0,T,[0/0001]main,0,preempt,
            130,[0/0001]main,0,T,[0/0004]worker,0,resume,
            330,Core_0,0,STI,queue,0,trigger,send 0x100
            330,Core_0,0,T,[0/0004]worker,0,preempt,
            330,[0/0004]worker,0,T,[0/0001]main,0,resume,
            335,Core_0,0,STI,queue,0,trigger,recv 0x100
            340,Core_0,0,T,[0/0001]main,0,preempt,
            340,[0/0001]main,0,T,[0/0002]IDLE,0,resume,
            840,Core_0,0,STI,TICK,0,trigger,1
            840,Core_0,0,T,[0/0002]IDLE,0,preempt,
            840,[0/0002]IDLE,0,T,[0/0001]main,0,resume,
            890,Core_0,0,T,[0/0001]main,0,preempt,

            """;
}
