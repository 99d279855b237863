from grantbook.stripe.command import main

main()
