"""Linux takes a standby CPU into its configuration, and gives it up again."""

from guests.linux.guest import booting, finish

SCRIPT = """
set -e
cd /sys/devices/system/cpu
echo "before $(nproc) $(cat cpu1/configure)"
echo 1 > cpu1/configure
echo 1 > cpu1/online
taskset -c 1 echo "during $(grep -c ^processor /proc/cpuinfo)"
echo 0 > cpu1/online
echo 0 > cpu1/configure
grep -E 'CPUs Standby|LPAR Name' /proc/sysinfo | tr -s ' '
"""


def test_a_standby_cpu_comes_and_goes(tmp_path):
    with booting(tmp_path, SCRIPT, "NUMCPU 1\nMAXCPU 2\nLPARNAME TRIAL") as machine:
        output = finish(machine)
    for line in "before 1 0", "during 2", "CPUs Standby: 1", "LPAR Name: TRIAL":
        assert line in output
