"""The camera assignment: checking a student's FollowCamera, and playing the game on it.

`scenes` are played on the camera by `runs`, and `tasks` judge the results. `marks` and `scoreboard` report them.
`live` serves `--use`. Every call of the student's code goes through `guarded`.
"""

NAME = "camera"  # as in --exercise
CLASS_NAME = "FollowCamera"  # what a student's file must define
