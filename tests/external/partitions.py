"""Three hosts, each in a network namespace and a subnet of its own, for a test that is in a
namespace itself and routes between them."""

import subprocess
from pathlib import Path

_NFT = "/usr/sbin/nft"
NODES = ["10.99.1.1", "10.99.2.1", "10.99.3.1"]


def _ip(line):
    subprocess.run(["ip", *line.split()], check=True)


class Network:
    def __init__(self):
        links = subprocess.check_output(["ip", "-brief", "link", "show", "up"], text=True)
        assert not links, "This must run in a new network namespace, which has no way out."
        subprocess.run(["mount", "-t", "tmpfs", "tmpfs", "/run/netns"], check=True)
        _ip("link set lo up")
        Path("/proc/sys/net/ipv4/ip_forward").write_text("1")
        for number, node in enumerate(NODES):
            router = f"{node.rpartition('.')[0]}.9"
            _ip(f"netns add {node}")
            _ip(f"link add port{number} up type veth peer name eth0 netns {node}")
            _ip(f"addr add {router}/24 dev port{number}")
            for line in ("link set lo up", "link set eth0 up", f"addr add {node}/24 dev eth0"):
                _ip(f"-n {node} {line}")
            _ip(f"-n {node} route add 10.99.0.0/16 via {router}")

    def on(self, node):
        """The start of a command that runs there."""
        return ["ip", "netns", "exec", node]

    def cut_off(self, node, port=None):
        """From the other two, silently, on one port or on all. Everyone else still reaches it."""
        others = ", ".join(each for each in NODES if each != node)
        only = f"tcp dport {port}" if port else ""
        rules = f"""flush ruleset
        table ip cut {{
            chain in {{ type filter hook input priority 0; ip saddr {{ {others} }} {only} drop; }}
            chain out {{ type filter hook output priority 0; ip daddr {{ {others} }} {only} drop; }}
        }}"""
        subprocess.run([*self.on(node), _NFT, "-f", "-"], input=rules.encode(), check=True)

    def heal(self, node):
        subprocess.run([*self.on(node), _NFT, "flush", "ruleset"], check=True)
