from flowrobust.base.launch import launch


def main() -> None:
    launch("reductions.cli.app")


if __name__ == "__main__":
    main()
